#include "engine/algorithms/exact/exact.hpp"

#include <map>

#include "engine/algorithms/exact/column_generation.hpp"
#include "engine/algorithms/exact/cost_floor.hpp"
#include "engine/algorithms/lns/race.hpp"
#include "engine/algorithms/partition/set_partition.hpp"
#include "engine/model/open_depots.hpp"

namespace clrip {
namespace exact {
namespace {

constexpr double optimality_tolerance = 1e-9;

/// A lower bound that needs no linear program. At least the cheapest depot must open, and each
/// retailer's demand pays at least the rate of a round trip from its nearest depot.
double simple_bound(const Instance& instance, const RouteSearch& routes) {
  const CostFloor floor(instance);
  double bound = std::ranges::min(instance.depots, {}, &Depot::opening_cost).opening_cost;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
    double nearest = unlimited;
    for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
      nearest = std::min(nearest, routes.shortest_round_trip(depot, i));
    }
    bound +=
        floor.rate(nearest) * instance.retailers[i].demand - floor.credit(instance.retailers[i]);
  }
  return bound;
}

/// Branches on depots, the lowest bound first. Once all are decided, it enumerates the routes that
/// could be in a better solution and solves the integer program over them.
class BranchAndPrice {
 public:
  BranchAndPrice(const Instance& instance, SearchResult start, const Stop& stop, Trace& trace)
      : instance_(instance),
        stop_(stop),
        trace_(trace),
        distances_(instance),
        best_(std::move(start)),
        columns_(instance, distances_, best_, stop) {}

  SearchResult run() {
    enqueue(simple_bound(instance_, columns_.search()),
            {Decisions(instance_.depots.size(), Decision::undecided)});
    while (!queue_.empty() && queue_.begin()->first < cutoff() && !stop_.reached()) {
      auto entry = queue_.extract(queue_.begin());
      double& bound = entry.key();
      Branch& branch = entry.mapped();
      if (!(branch.leaf ? close_gap(bound, branch) : divide(bound, branch))) {
        unfinished_bound_ = std::min(unfinished_bound_, bound);
      }
    }
    best_.lower_bound =
        std::min(unfinished_bound_, queue_.empty() ? unlimited : queue_.begin()->first);
    best_.optimal = *best_.lower_bound >= cutoff();
    best_.evaluations += columns_.search().paths_explored();
    return best_;
  }

 private:
  struct Branch {
    Decisions decisions;
    std::optional<Relaxation> leaf = std::nullopt;  ///< Set once every depot is decided and priced.
    double threshold = 0;                           ///< Of the last enumeration.
  };

  /// A branch whose bound reaches this cannot improve on the best solution by more than rounding.
  [[nodiscard]] double cutoff() const {
    return best_.cost - optimality_tolerance * std::abs(best_.cost);
  }

  /// Closes the depots that the budget no longer allows, and queues the branch. Drops it instead if
  /// it is over budget, has closed every depot, or cannot beat the cutoff.
  void enqueue(double bound, Branch branch) {
    OpenDepots open(instance_);
    Decisions& decisions = branch.decisions;
    for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
      if (decisions[depot] != Decision::open) continue;
      if (!open.admits(depot)) return;
      open.open(depot);
    }
    for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
      if (!open.admits(depot)) decisions[depot] = Decision::closed;
    }
    if (std::ranges::count(decisions, Decision::closed) == std::ssize(decisions)) return;
    if (bound < cutoff()) queue_.emplace(bound, std::move(branch));
  }

  /// Step 4 of docs/exact.md: solves the branch's relaxation, raises `bound`, and splits the branch
  /// on one depot. A branch with no depot left to decide goes back in the queue as a leaf. Returns
  /// false if the relaxation could not be finished; `bound` is still valid then.
  bool divide(double& bound, Branch& branch) {
    Relaxation relaxation = columns_.relax(branch.decisions, cutoff());
    bound = std::max(bound, relaxation.bound);
    if (!relaxation.is_solved) return false;
    if (bound >= cutoff()) return true;
    Solution whole;
    std::size_t served = 0;
    for (const Column& column : columns_.master().whole_routes()) {
      whole.routes.push_back(column.route);
      served += column.route.retailers.size();
    }
    if (served == instance_.retailers.size()) offer(std::move(whole));

    if (std::ranges::count(branch.decisions, Decision::undecided) == 0) {
      branch.leaf = std::move(relaxation);
      enqueue(bound, std::move(branch));
      return true;
    }
    const std::optional<std::size_t> depot = decide_or_choose(branch.decisions, relaxation);
    if (!depot) {
      enqueue(bound, std::move(branch));
      return true;
    }
    for (const Decision decision : {Decision::open, Decision::closed}) {
      branch.decisions[*depot] = decision;
      enqueue(std::max(bound, relaxation.duals.bound(branch.decisions)), branch);
    }
    return true;
  }

  /// Fixes each depot for which the opposite choice would lift the bound to the cutoff. Of the
  /// depots left, returns the one nearest to half open, or nothing if none is left.
  std::optional<std::size_t> decide_or_choose(Decisions& decisions,
                                              const Relaxation& relaxation) const {
    std::optional<std::size_t> chosen;
    double best_score = -1;
    for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
      if (decisions[depot] != Decision::undecided) continue;
      const double reduced = relaxation.duals.depot_costs[depot];
      const double openness = columns_.master().openness(depot);
      const double score = std::min(openness, 1 - openness) + 1e-3 * openness;
      if (relaxation.bound + std::abs(reduced) >= cutoff()) {
        decisions[depot] = reduced > 0 ? Decision::closed : Decision::open;
      } else if (score > best_score) {
        best_score = score;
        chosen = depot;
      }
    }
    return chosen;
  }

  /// Step 5 of docs/exact.md: lists the routes whose reduced cost is below a threshold, and lets
  /// Cbc choose among them. A solution that uses any other route costs at least the relaxation plus
  /// the threshold. So if Cbc finds nothing cheaper than that, the bound rises to it, and the leaf
  /// is queued again for a larger threshold. The threshold starts small, because a better solution
  /// found early shrinks the gap to cover.
  ///
  /// Returns false if it could not finish; `bound` is still valid then.
  bool close_gap(double& bound, Branch& branch) {
    const double relaxed = branch.leaf->bound;
    const double gap = best_.cost - relaxed;
    const double per_retailer =
        std::abs(best_.cost) / static_cast<double>(instance_.retailers.size());
    branch.threshold = std::min(gap, std::max(3 * branch.threshold, 0.03 * per_retailer));
    const std::optional<ColumnSet> routes =
        columns_.enumerate(branch.decisions, branch.leaf->duals, branch.threshold);
    if (!routes) return false;
    double opening = 0;
    for (std::size_t depot = 0; depot < branch.decisions.size(); ++depot) {
      if (branch.decisions[depot] == Decision::open)
        opening += instance_.depots[depot].opening_cost;
    }
    const double ceiling = std::min(cutoff(), relaxed + branch.threshold);
    Partition partition =
        solve_partition(instance_, routes->columns(), {.cutoff = ceiling - opening}, stop_);
    if (!partition.solution.routes.empty()) offer(std::move(partition.solution));
    if (!partition.is_proven) return false;
    bound = std::max(bound, ceiling);
    if (partition.cost == unlimited) enqueue(bound, std::move(branch));
    return true;
  }

  /// Keeps the solution if the reference evaluator finds it feasible and cheaper than the best.
  void offer(Solution solution) {
    try {
      const double cost = evaluate(instance_, solution).cost.total();
      if (cost >= best_.cost) return;
      best_.solution = std::move(solution);
      best_.cost = cost;
      trace_.improved(cost, best_.evaluations + columns_.search().paths_explored());
    } catch (const InfeasibleSolution&) {
      return;  // Within Clp's tolerance of the budget, but not within ours.
    }
  }

  const Instance& instance_;
  const Stop& stop_;
  Trace& trace_;
  Distances distances_;
  SearchResult best_;
  ColumnGeneration columns_;
  std::multimap<double, Branch> queue_;
  double unfinished_bound_ = unlimited;
};

SearchResult search(const Instance& instance, const Settings& settings, Random& random,
                    const Stop& stop, Trace& trace) {
  const double iterations =
      settings.real("start_effort") * static_cast<double>(instance.retailers.size());
  SearchResult start = lns::race(instance, {.iterations = std::max(iterations, 1.0)}, random,
                                 stop.at_share(0.5), trace);
  return BranchAndPrice(instance, std::move(start), stop, trace).run();
}

}  // namespace
}  // namespace exact

Algorithm exact_algorithm() {
  return {.name = "exact",
          .revision = 2,
          .summary = "Branch-and-price: the proven optimum, or at a time limit a lower bound.",
          .parameters = {{"start_effort", SettingSpec::Type::real, 150.0,
                          "lns iterations for each retailer, to find a first solution", 0, 1e9}},
          .supports_distance_objective = false,
          .search = exact::search,
          .effort = [](const Instance& instance, const Settings& /*settings*/) {
            const auto retailers = static_cast<double>(instance.retailers.size());
            return 1e-3 * retailers + 3e-8 * retailers * retailers * retailers *
                                          static_cast<double>(instance.depots.size());
          }};
}

}  // namespace clrip
