#include "engine/algorithms/lns/race.hpp"

#include <bit>
#include <cmath>
#include <set>

#include "engine/algorithms/lns/set_walk.hpp"
#include "engine/algorithms/partition/set_partition.hpp"

namespace clrip::lns {
namespace {

// The shares of the budget at which the phases end. Nearly all of it goes to the halving, since
// long coolings find the best routes. The values were chosen on the instances that docs/lns.md
// names.
constexpr double estimating_until = 0.1;
/// Scouting may overrun its share up to here while it has no feasible solution.
constexpr double latest_scouting = 0.6;
constexpr double halving_until = 0.93;
constexpr double recombining_until = 0.98;
/// The last cooling starts cool, so that it polishes the winner and does not melt it.
constexpr double polishing_heat = 0.3;

/// A set gets at least so many iterations for each retailer before it is judged, and a few more for
/// the sake of tiny instances.
constexpr double least_settling_effort = 10;
constexpr double least_settling_iterations = 100;
/// The scouting budget is divided among about so many sets.
constexpr double scouted_sets = 70;
/// The estimates leave out the routing, so only this share of an estimated change is believed.
constexpr double trust_in_estimates = 0.8;
/// A set that is this share dearer than its parent is unlikely to be tried, so a rough estimate
/// does.
constexpr double lead_margin = 0.02;

/// The first round has as many runners as can each get so many iterations for each retailer.
constexpr double first_round_effort = 100;
constexpr std::size_t most_runners = 32;
/// A set stays in the race while it is within this share of the leader's cost, times the root of
/// the number of runners. Early rounds have many runners and short coolings, so their costs say
/// less.
constexpr double contender_margin = 0.008;

/// These keep the integer programs within their small share of the budget.
constexpr std::size_t most_retailers_to_recombine = 1000;
constexpr std::size_t recombined_sets = 3;
constexpr int most_partition_nodes = 300;
constexpr std::size_t most_partition_columns = 2000;
/// A partition must be cheaper than the best solution by more than this share, which is rounding.
constexpr double least_gain = 1e-9;

class Race {
 public:
  Race(const Instance& instance, const Parameters& parameters, Random& random, const Stop& stop,
       Trace& trace)
      : instance_(instance),
        parameters_(parameters),
        random_(random),
        trace_(trace),
        retailers_(static_cast<double>(instance.retailers.size())),
        recombines_(parameters.recombine &&
                    instance.retailers.size() <= most_retailers_to_recombine),
        budget_(parameters.iterations, stop),
        distances_(instance),
        sets_(instance, distances_),
        annealer_(make_annealer(instance, distances_, parameters, budget_, random)) {}

  SearchResult run() {
    scout();
    halve(halving_until);
    if (recombines_) recombine(recombining_until);
    improve(field_.front(), {.until = 1, .heat = polishing_heat});
    if (best_.cost == unlimited) refuse();
    return {.solution = best_.solution, .cost = best_.cost, .evaluations = budget_.done()};
  }

 private:
  /// A set to try, with the cost expected of it and the candidate to start from.
  struct Lead {
    double expected = 0;
    DepotSet depots;
    std::size_t parent = 0;

    auto operator<=>(const Lead&) const = default;
  };

  [[noreturn]] static void refuse() {
    throw std::runtime_error(
        "found no solution within the depots' capacities and the budget; there may be none");
  }

  /// Tries sets in the order of their expected cost. Each settles before it is judged, and adds
  /// its neighbours as leads: its real cost, plus the estimated effect of the change.
  void scout() {
    std::vector<RatedSet> rated = sets_.search([&] { return budget_.used() > estimating_until; });
    if (rated.empty()) refuse();
    if (sets_.weighs_capacities()) {
      rated = walk_over_sets(sets_, instance_.depots.size(), rated.front().depots, budget_,
                             estimating_until, random_);
    }
    const double least_settling = least_settling_effort * retailers_ + least_settling_iterations;
    visit(rated.front().depots, {}, least_settling);
    // The most promising set is often too full to pack at once. One with room to spare needs no
    // search, and stays out of the field, as a last resort.
    if (best_.cost == unlimited)
      record(annealer_->anneal(sets_.roomiest_set(), {}, {.iterations = 1}));
    follow(field_.front(), rated);
    const double settling = std::max(
        least_settling, parameters_.scouting * budget_.expected_iterations() / scouted_sets);
    std::set<DepotSet> tried;
    while (!leads_.empty() &&
           budget_.used() < (is_any_packed() ? parameters_.scouting : latest_scouting)) {
      const Lead lead = leads_.extract(leads_.begin()).value();
      if (!tried.insert(lead.depots).second) continue;
      const Candidate& settled = visit(lead.depots, field_[lead.parent].solution, settling);
      follow(settled, sets_.neighbours(settled.depots));
    }
  }

  [[nodiscard]] bool is_any_packed() const {
    return std::ranges::any_of(field_, [](const Candidate& one) { return one.cost < unlimited; });
  }

  /// Lets a set settle, and puts it in the field. If its solution leaves a depot idle, it counts as
  /// the set without that depot. Where the field has that set already, the better solution stays.
  const Candidate& visit(const DepotSet& depots, const Solution& start, double iterations) {
    Candidate result = annealer_->anneal(
        depots, start,
        {.iterations = iterations, .until = latest_scouting, .collects_routes = recombines_});
    record(result);
    const auto known = std::ranges::find(field_, result.depots, &Candidate::depots);
    if (known == field_.end()) return field_.emplace_back(std::move(result));
    if (result.cost < known->cost) *known = std::move(result);
    return *known;
  }

  /// Adds the sets as leads that start from the parent, which must be in the field.
  void follow(const Candidate& parent, const std::vector<RatedSet>& sets) {
    const double own = sets_.estimate(parent.depots);
    // A set that stays overloaded passes on a high cost, so its leads come last but are not lost.
    const double cost =
        parent.cost < unlimited ? parent.cost : 2 * own + (best_.cost < unlimited ? best_.cost : 0);
    for (const RatedSet& set : sets) {
      if (!sets_.suffices(set.depots)) continue;
      const double estimate = sets_.weighs_capacities()
                                  ? sets_.estimate(set.depots, own * (1 + lead_margin))
                                  : set.estimate;
      leads_.insert({cost + trust_in_estimates * (estimate - own), set.depots,
                     static_cast<std::size_t>(&parent - field_.data())});
    }
  }

  /// Successive halving. With 8 runners, say, the rounds have 8, 4, 2 and 1 coolings. Each round
  /// has an equal share of the budget, so the coolings get twice as long as the field gets smaller.
  void halve(double until) {
    const double iterations = budget_.expected_iterations() * (until - budget_.used());
    std::size_t runners = 1;
    const auto rounds_for = [](std::size_t count) {
      return static_cast<double>(std::countr_zero(count) + 1);
    };
    while (runners < most_runners &&
           iterations / (rounds_for(2 * runners) * static_cast<double>(2 * runners)) >=
               first_round_effort * retailers_) {
      runners *= 2;
    }
    for (; runners > 0; runners /= 2) {
      const double start = budget_.used();
      const double share = (until - start) / rounds_for(runners);
      const std::size_t contenders = select_contenders(runners);
      for (std::size_t i = 0; i < runners; ++i) {
        const double end =
            start + share * static_cast<double>(i + 1) / static_cast<double>(runners);
        improve(field_[i % contenders], {.until = end, .collects_routes = recombines_});
      }
    }
    select_contenders(1);
  }

  /// Sorts the field, and counts those of the first `most` that are close enough to the leader.
  /// The places of the others go to further coolings of these.
  std::size_t select_contenders(std::size_t most) {
    std::ranges::stable_sort(field_, {}, &Candidate::cost);
    const double leader = field_.front().cost;
    const double margin =
        contender_margin * std::sqrt(static_cast<double>(most)) * std::abs(leader);
    std::size_t count = 1;
    while (count < std::min(most, field_.size()) && field_[count].cost <= leader + margin) ++count;
    return count;
  }

  void improve(Candidate& candidate, Cooling cooling) {
    if (budget_.used() >= 1) return;
    Candidate result = annealer_->anneal(candidate.depots, candidate.solution, cooling);
    if (result.cost <= candidate.cost) candidate = std::move(result);
    record(candidate);
  }

  /// Set partitioning over the routes of all coolings, for each of the leading sets.
  void recombine(double until) {
    const Stop stop = budget_.stop().at_share(until);
    const std::size_t contenders = select_contenders(recombined_sets);
    for (Candidate& candidate : std::span(field_).first(contenders)) {
      if (stop.reached() || best_.cost == unlimited) break;
      const double opening = opening_cost(candidate.depots);
      const auto routes = annealer_->collected_routes(candidate.depots);
      Partition partition =
          solve_partition(instance_, routes,
                          {.cutoff = best_.cost - opening - least_gain * std::abs(best_.cost),
                           .nodes = most_partition_nodes,
                           .columns = most_partition_columns},
                          stop);
      if (partition.solution.routes.empty()) continue;
      candidate.cost = evaluate(instance_, partition.solution).cost.total();
      candidate.solution = std::move(partition.solution);
      record(candidate);
    }
    select_contenders(1);
  }

  [[nodiscard]] double opening_cost(const DepotSet& depots) const {
    double cost = 0;
    for (const std::size_t depot : depots) cost += instance_.depots[depot].opening_cost;
    return cost;
  }

  void record(const Candidate& candidate) {
    if (candidate.cost >= best_.cost) return;
    best_ = candidate;
    trace_.improved(best_.cost, budget_.done());
  }

  const Instance& instance_;
  const Parameters& parameters_;
  Random& random_;
  Trace& trace_;
  double retailers_;
  bool recombines_;
  Budget budget_;
  Distances distances_;
  DepotSets sets_;
  std::unique_ptr<Annealer> annealer_;
  std::vector<Candidate> field_;  ///< Every set that has settled.
  std::set<Lead> leads_;
  Candidate best_;
};

}  // namespace

SearchResult race(const Instance& instance, const Parameters& parameters, Random& random,
                  const Stop& stop, Trace& trace) {
  return Race(instance, parameters, random, stop, trace).run();
}

}  // namespace clrip::lns
