#include "engine/algorithms/lns/race.hpp"

#include <bit>
#include <cmath>
#include <set>

#include "engine/algorithms/partition/set_partition.hpp"

namespace clrip::lns {
namespace {

/// Iterations for each retailer.
constexpr double least_settling_effort = 10;
constexpr double first_round_effort = 100;

constexpr double scouted_sets = 70;
/// Scouting may run to this share of the budget while it has no feasible solution.
constexpr double latest_scouting = 0.6;
constexpr double trust_in_estimates = 0.8;
constexpr std::size_t most_retailers_to_recombine = 1000;

class Race {
 public:
  Race(const Instance& instance, const Parameters& parameters, Random& random, const Stop& stop,
       Trace& trace)
      : instance_(instance),
        parameters_(parameters),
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
    halve(0.93);
    if (recombines_) recombine(0.98);
    improve(field_.front(), {.until = 1, .heat = 0.3});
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
    const std::vector<RatedSet> rated = sets_.search([&] { return budget_.used() > 0.1; });
    if (rated.empty()) refuse();
    visit(rated.front().depots, {}, least_settling_effort * retailers_ + 100);
    follow(field_.front(), rated);
    const double settling =
        std::max(least_settling_effort * retailers_ + 100,
                 parameters_.scouting * budget_.expected_iterations() / scouted_sets);
    std::set<DepotSet> tried;
    while (!leads_.empty() &&
           budget_.used() < (best_.cost < unlimited ? parameters_.scouting : latest_scouting)) {
      const Lead lead = leads_.extract(leads_.begin()).value();
      if (!tried.insert(lead.depots).second) continue;
      const Candidate& settled = visit(lead.depots, field_[lead.parent].solution, settling);
      follow(settled, sets_.neighbours(settled.depots));
    }
  }

  /// A set that leaves a depot idle counts as the smaller set, which keeps its better solution.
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

  void follow(const Candidate& parent, const std::vector<RatedSet>& sets) {
    const double own = sets_.estimate(parent.depots);
    // A set that stays overloaded passes on a high cost, so its leads come last but are not lost.
    const double cost =
        parent.cost < unlimited ? parent.cost : 2 * own + (best_.cost < unlimited ? best_.cost : 0);
    for (const RatedSet& set : sets) {
      if (!sets_.suffices(set.depots)) continue;
      leads_.insert({cost + trust_in_estimates * (set.estimate - own), set.depots,
                     static_cast<std::size_t>(&parent - field_.data())});
    }
  }

  /// Successive halving. Each round has an equal share of the budget.
  void halve(double until) {
    const double iterations = budget_.expected_iterations() * (until - budget_.used());
    std::size_t runners = 1;
    const auto rounds_for = [](std::size_t count) {
      return static_cast<double>(std::countr_zero(count) + 1);
    };
    while (runners < 32 &&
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
    const double margin = 0.008 * std::sqrt(static_cast<double>(most)) * std::abs(leader);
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
    const std::size_t contenders = select_contenders(3);
    for (Candidate& candidate : std::span(field_).first(contenders)) {
      if (stop.reached() || best_.cost == unlimited) break;
      const double opening = opening_cost(candidate.depots);
      const auto routes = annealer_->collected_routes(candidate.depots);
      Partition partition =
          solve_partition(instance_, routes,
                          {.cutoff = best_.cost - opening - 1e-9 * std::abs(best_.cost),
                           .nodes = 300,
                           .columns = 2000},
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
  Trace& trace_;
  double retailers_;
  bool recombines_;
  Budget budget_;
  Distances distances_;
  DepotSets sets_;
  std::unique_ptr<Annealer> annealer_;
  std::vector<Candidate> field_;
  std::set<Lead> leads_;
  Candidate best_;
};

}  // namespace

SearchResult race(const Instance& instance, const Parameters& parameters, Random& random,
                  const Stop& stop, Trace& trace) {
  return Race(instance, parameters, random, stop, trace).run();
}

}  // namespace clrip::lns
