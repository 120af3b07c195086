#include "engine/algorithms/lns/set_walk.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "engine/algorithms/lns/constants.hpp"

namespace clrip::lns {
namespace {

/// Closes some depots, opens others, and then closes any that the demand can do without.
DepotSet changed(const DepotSets& sets, DepotSet open, std::vector<std::size_t>& all,
                 Random& random) {
  random.shuffle(std::span(all));
  random.shuffle(std::span(open));
  const DepotSet before = open;
  const std::size_t closed = std::min(random.below(most_closed_in_a_move + 1), open.size());
  open.resize(open.size() - closed);
  bool wants_one_more = closed == 0 || open.empty() || random.chance(chance_of_one_more_depot);
  for (const std::size_t depot : all) {
    if (!wants_one_more && sets.suffices(open)) break;
    if (std::ranges::count(before, depot) > 0) continue;
    open.push_back(depot);
    wants_one_more = false;
  }
  const bool is_trimmed = random.chance(chance_of_trimming);
  for (std::size_t i = before.size() - closed; is_trimmed && i-- > 0 && open.size() > 1;) {
    DepotSet without = open;
    without.erase(without.begin() + static_cast<std::ptrdiff_t>(i));
    if (sets.suffices(without)) open = std::move(without);
  }
  std::ranges::sort(open);
  return sets.rules().open_for(open);
}

/// One of the series of walks. It remembers the best sets, and what it has learnt about the others.
class Walker {
 public:
  Walker(const Instance& instance, const DepotSets& sets, const RatedSet& start, std::uint64_t seed)
      : sets_(sets),
        pairs_(instance.retailers.size() * instance.depots.size()),
        all_(instance.depots.size()),
        random_(seed),
        current_(start),
        best_{start} {
    std::iota(all_.begin(), all_.end(), 0U);
  }

  [[nodiscard]] const std::set<RatedSet>& best() const { return best_; }
  /// In iterations, over all its walks.
  [[nodiscard]] double work() const { return work_; }

  /// Anneals once, from where the last walk ended. It cools faster if the allowance is short.
  void walk(const Allowance& allowance) {
    const double first_work = work_;
    const double moves = moves_a_depot * static_cast<double>(all_.size());
    for (double made = 0;; made += moves_a_round) {
      const double heat = 1 - std::max(made / moves, allowance.used(work_ - first_work));
      if (heat <= 0) return;
      for (std::size_t i = 0; i < moves_a_round; ++i) move(heat);
    }
  }

 private:
  void move(double heat) {
    work_ += 1 / moves_an_iteration;
    DepotSet next = changed(sets_, current_.depots, all_, random_);
    if (next.empty() || !sets_.suffices(next) || !sets_.rules().allows(next)) return;
    const double acceptable =
        current_.estimate * (1 + first_walk_tolerance * heat * heat * random_.unit());
    const double worth_keeping =
        std::min(best_.begin()->estimate * (1 + margin_of_interest),
                 best_.size() < kept_sets ? unlimited : best_.rbegin()->estimate);
    const double cutoff = std::max(acceptable, worth_keeping);
    RatedSet rated{estimate(next, cutoff), std::move(next)};
    if (rated.estimate > cutoff) return;
    best_.insert(rated);
    if (best_.size() > kept_sets) best_.erase(std::prev(best_.end()));
    if (rated.estimate <= acceptable) current_ = std::move(rated);
  }

  /// As DepotSets::estimate, but most sets are ruled out by a bound, in a hundredth of the time.
  double estimate(const DepotSet& depots, double cutoff) {
    const double opening = sets_.fixed_cost(depots);
    const auto ruling = std::ranges::find_if(
        bounds_, [&](const SetBound& bound) { return opening + bound.of(depots) > cutoff; });
    if (ruling != bounds_.end()) {
      std::rotate(bounds_.begin(), ruling, ruling + 1);
      return unlimited;
    }
    if (const auto known = estimates_.find(depots); known != estimates_.end()) return known->second;
    const auto found = sets_.shared_capacity().least_cost(depots, cutoff - opening);
    work_ += static_cast<double>(found.steps) / steps_an_iteration;
    if (opening + found.cost <= cutoff) return estimates_[depots] = opening + found.cost;
    if (bounds_.size() == kept_bounds) bounds_.pop_back();
    bounds_.insert(bounds_.begin(), sets_.shared_capacity().bound_from(found.paid));
    work_ += static_cast<double>(bounding_steps * pairs_) / steps_an_iteration;
    return unlimited;
  }

  const DepotSets& sets_;
  std::size_t pairs_;
  std::vector<std::size_t> all_;
  Random random_;
  RatedSet current_;
  std::set<RatedSet> best_;
  std::vector<SetBound> bounds_;
  std::map<DepotSet, double> estimates_;  ///< Those that no cutoff has cut short.
  double work_ = 0;
};

}  // namespace

std::vector<RatedSet> walk_over_sets(const Instance& instance, const DepotSets& sets,
                                     const DepotSet& start, Budget& budget, double share,
                                     Random& random) {
  const RatedSet first{sets.estimate(start), start};
  std::vector<Walker> walkers;
  while (walkers.size() < budget.width(walks_a_wave))
    walkers.emplace_back(instance, sets, first, random.bits());
  std::set<RatedSet> best = {first};
  double left = share - budget.used();
  for (int idle = 0; idle < idle_waves_of_walks && left > 0;) {
    budget.spend(walkers.size(), {left},
                 [&](std::size_t task, std::size_t /*member*/, const Allowance& allowance) {
                   walkers[task].walk(allowance);
                   return 0U;
                 });
    const double least = best.begin()->estimate;
    double work = 0;
    for (const Walker& walker : walkers) {
      best.insert(walker.best().begin(), walker.best().end());
      work += walker.work();
    }
    idle = best.begin()->estimate < least ? 0 : idle + 1;
    left = share - budget.used_with(work);
  }
  return {best.begin(),
          std::next(best.begin(), static_cast<std::ptrdiff_t>(std::min(best.size(), kept_sets)))};
}

}  // namespace clrip::lns
