#include "engine/algorithms/exact/branch_and_price.hpp"

#include <cassert>
#include <map>

#include "clrip/depot_rules.hpp"
#include "engine/algorithms/exact/ascent.hpp"
#include "engine/algorithms/exact/column_generation.hpp"
#include "engine/algorithms/exact/uncounted_terms.hpp"
#include "engine/algorithms/exact/walk_reserve.hpp"
#include "engine/algorithms/partition/listed_search.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/invariants.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/text.hpp"

namespace clrip::exact {
namespace {

constexpr double optimality_tolerance = 1e-9;
/// The simplex master needs more rounds the more retailers there are, and the more stops a route
/// has. Above this product of the two, a rough master goes first.
constexpr double most_for_simplex_alone = 300;
/// The duals have a prize for each pair of a depot and a retailer. Past so many, they would not fit
/// in memory, and the simple bound has to do.
constexpr std::size_t most_pairs = 50'000'000;
constexpr std::size_t few_pairs = 500;

/// A leaf gets cuts while its gap is above this share of a retailer's cost. A cutting is poor if it
/// closes less than this share of the gap. Subset-row cuts slow the search down, so they wait for
/// the first poor cutting, and so many end the cuts.
constexpr double least_gap_for_cuts = 0.1;
constexpr double least_gain_of_cuts = 0.05;
constexpr int most_poor_cuttings = 3;
/// The first enumeration goes up to this share of a retailer's cost, and each next so many times as
/// far.
constexpr double first_threshold = 0.03;
constexpr double threshold_growth = 2;
/// It also covers at least this share of the gap, which matters where the best cost is near 0.
constexpr double least_share_of_gap = 1e-4;

/// Where the columns leave a part of the cost out, only trying every depot for every retailer can
/// close the gap. The choices among the listed routes then get so many pivots in all, which is
/// enough for tiny instances.
constexpr double pivots_without_whole_cost = 1e6;

/// Branches on depots, the lowest bound first. Once all are decided, it tightens the relaxation
/// with cuts. It then enumerates the routes that could be in a better solution, and searches the
/// choices among them.
class BranchAndPrice {
 public:
  BranchAndPrice(const Instance& instance, SearchResult start, const Helper& helper,
                 std::size_t threads, Stop& stop, Trace& trace)
      : instance_(instance),
        helper_(helper),
        stop_(stop),
        trace_(trace),
        distances_(instance),
        best_(std::move(start)),
        pricing_(instance, distances_, best_.cost, threads, stop),
        walks_(instance, pricing_, best_, stop, [this] { ask_helper(); }),
        uncounted_(instance) {
    if (!uncounted_.names().empty()) pivots_.pivots = pivots_without_whole_cost;
  }

  SearchResult run() {
    const double began = stop_.elapsed();
    start();
    double steps = 0;
    while (!queue_.empty() && queue_.begin()->first < cutoff() && !stop_.reached()) {
      auto entry = queue_.extract(queue_.begin());
      double& bound = entry.key();
      Branch& branch = entry.mapped();
      assert(std::min(bound, unfinished_bound_) >= proven_bound_);
      proven_bound_ = std::min(bound, unfinished_bound_);
      if (!advance(bound, branch)) unfinished_bound_ = std::min(unfinished_bound_, bound);
      ++steps;
      if (!queue_.empty() && queue_.begin()->first < cutoff())
        ask_helper();
      else if (unfinished_bound_ < cutoff())
        ask_helper(true);
    }
    best_.metrics = {{"branch_steps", steps},
                     {"first_plan_seconds", began},
                     {"bounding_seconds", stop_.elapsed() - began}};
    best_.lower_bound =
        std::max(walks_.bound(),
                 std::min(unfinished_bound_, queue_.empty() ? unlimited : queue_.begin()->first));
    assert(best_.solution.routes.empty() || is_below(walks_.bound(), best_.solution));
    best_.optimal = *best_.lower_bound >= cutoff();
    for (const std::string& term :
         best_.optimal ? std::vector<std::string>() : uncounted_.names()) {
      best_.warnings.push_back("the bound counts the term " + in_quotes(term) +
                               " only in part. exact takes a depot's term in full only if it is a "
                               "sum over the retailers, with no max_each.");
    }
    best_.evaluations += pricing_.paths_explored();
    best_.crew_time += pricing_.crew_time();
    return best_;
  }

 private:
  struct Branch {
    Decisions decisions;
    std::optional<Relaxation> leaf = std::nullopt;  ///< Set once every depot is decided and priced.
    int poor_cuttings = 0;
    std::optional<double> threshold = std::nullopt;  ///< Of the last enumeration.
  };

  /// Finds a first bound, and queues the branch that has all solutions.
  void start() {
    double bound = pricing_.simple_bound();
    const std::size_t pairs = instance_.depots.size() * instance_.retailers.size();
    if (pairs > most_pairs) {
      unfinished_bound_ = bound;
      return;
    }
    master_.emplace(instance_, best_.cost, stop_);
    Solution first = best_.solution;
    // Routes to one retailer keep the prizes moderate. A small instance gets them from every depot.
    for (const Route& route : best_.solution.routes) {
      for (const std::size_t stop : route.retailers) {
        for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
          if (depot == route.depot || pairs <= few_pairs) first.routes.push_back({depot, {stop}});
        }
      }
    }
    master_->add(pricing_.columns_of(first));
    const auto retailers = static_cast<double>(instance_.retailers.size());
    const double stops =
        retailers / std::max(1.0, static_cast<double>(best_.solution.routes.size()));
    walks_.begin(bound, stops);
    if (!first.routes.empty() && retailers * stops > most_for_simplex_alone) {
      const auto between_rounds = [&](double so_far, std::uint64_t most_paths) {
        walks_.keep_up(so_far, most_paths);
        ask_helper();
      };
      const Ascent ascent = ascend(instance_, pricing_, SearchResult(best_), stop_, between_rounds);
      bound = std::max(bound, ascent.bound);
      if (!stop_.reached()) master_->add(ascent.columns);
    }
    enqueue(bound, {DepotRules(instance_).statuses()});
  }

  void ask_helper(bool is_giving_up = false) {
    if (std::optional<Solution> found = helper_(pricing_.paths_explored(), is_giving_up))
      offer(std::move(*found));
  }

  /// Whether the branch is a leaf that cuts have done their work on.
  [[nodiscard]] bool is_ready_to_close(double bound, const Branch& branch) const {
    return branch.leaf && (branch.poor_cuttings >= most_poor_cuttings || branch.threshold ||
                           best_.cost - bound <= least_gap_for_cuts * per_retailer());
  }

  /// Takes the branch's next step, raises `bound`, and queues what is left to do. Returns false if
  /// it could not finish; `bound` is still valid then.
  bool advance(double& bound, Branch& branch) {
    if (!branch.leaf) return divide(bound, branch);
    return is_ready_to_close(bound, branch) ? close_gap(bound, branch) : tighten(bound, branch);
  }

  [[nodiscard]] double per_retailer() const {
    return std::abs(best_.cost) / static_cast<double>(instance_.retailers.size());
  }

  /// A branch whose bound reaches this cannot improve on the best solution by more than rounding.
  [[nodiscard]] double cutoff() const {
    return best_.cost - optimality_tolerance * std::abs(best_.cost);
  }

  /// Closes the depots that the rules no longer allow, and queues the branch. Drops it instead if
  /// it breaks a rule, has closed too many depots for the demand, or cannot beat the cutoff.
  void enqueue(double bound, Branch branch) {
    Decisions& decisions = branch.decisions;
    assert(spares_the_best(bound, decisions));
    const DepotRules rules(instance_, decisions);
    const bool is_leaf = std::ranges::count(decisions, Decision::undecided) == 0;
    if (!rules.allows({}, is_leaf ? checked_limit : outer_limit)) return;
    double room = 0;
    for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
      if (!rules.is_usable(depot, outer_limit)) decisions[depot] = Decision::closed;
      if (decisions[depot] != Decision::closed) room += instance_.depots[depot].capacity;
    }
    if (std::ranges::count(decisions, Decision::closed) == std::ssize(decisions) ||
        outer_limit(room) < total_demand(instance_))
      return;
    if (bound < cutoff()) queue_.emplace(bound, std::move(branch));
  }

  /// Solves the relaxation under these decisions, and keeps its solution if that is a whole one.
  Relaxation relax(const Decisions& decisions) {
    const auto between_rounds = [&](double so_far, std::uint64_t most_paths) {
      // Only the first branch has all solutions. Once it is solved, no walks can beat its bound.
      if (!has_first_relaxation_) walks_.keep_up(std::max(proven_bound_, so_far), most_paths);
    };
    Relaxation relaxation =
        generate_columns(*master_, pricing_, decisions, cutoff(), stop_, between_rounds);
    has_first_relaxation_ = true;
    assert(spares_the_best(relaxation.bound, decisions));
    if (!relaxation.is_solved || relaxation.bound >= cutoff()) return relaxation;
    Solution whole;
    for (const auto& [route, share] : master_->fractions()) {
      if (share < 1 - 1e-6) return relaxation;
      whole.routes.push_back(*route);
    }
    offer(std::move(whole));
    return relaxation;
  }

  /// Solves the branch's relaxation, and splits the branch on one depot. A branch with no depot
  /// left to decide goes back in the queue as a leaf.
  bool divide(double& bound, Branch& branch) {
    Relaxation relaxation = relax(branch.decisions);
    bound = std::max(bound, relaxation.bound);
    if (!relaxation.is_solved) return false;
    if (bound >= cutoff()) return true;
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
    double best_score = 0;
    for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
      if (decisions[depot] != Decision::undecided) continue;
      const double reduced = relaxation.duals.depot_costs[depot];
      const double openness = master_->openness(depot);
      const double score = std::min(openness, 1 - openness) + 1e-3 * openness;
      if (relaxation.bound + std::abs(reduced) >= cutoff()) {
        decisions[depot] = reduced > 0 ? Decision::closed : Decision::open;
      } else if (!chosen || score > best_score) {
        best_score = score;
        chosen = depot;
      }
    }
    return chosen;
  }

  /// Adds cuts that the leaf's relaxation breaks, and solves it again.
  bool tighten(double& bound, Branch& branch) {
    master_->solve(branch.decisions);
    master_->add_broken_cuts(branch.poor_cuttings > 0);
    Relaxation relaxation = relax(branch.decisions);
    bound = std::max(bound, relaxation.bound);
    if (!relaxation.is_solved) return false;
    const double before = branch.leaf->bound;
    if (relaxation.bound - before <= least_gain_of_cuts * (best_.cost - before))
      ++branch.poor_cuttings;
    if (relaxation.bound > before) branch.leaf = std::move(relaxation);
    enqueue(bound, std::move(branch));
    return true;
  }

  /// Lists the routes whose reduced cost is below a threshold, and searches the choices among them.
  /// A solution that uses any other route costs at least the relaxation plus the threshold. So if
  /// no choice is cheaper than that, the bound rises to it, and the leaf is queued again for a
  /// larger threshold. The threshold starts small, because a better solution found early shrinks
  /// the gap to cover.
  bool close_gap(double& bound, Branch& branch) {
    const double relaxed = branch.leaf->bound;
    const double gap = best_.cost - relaxed;
    const double threshold =
        std::min(gap, std::max({threshold_growth * branch.threshold.value_or(0),
                                first_threshold * per_retailer(), least_share_of_gap * gap}));
    branch.threshold = threshold;
    if (pivots_.is_spent()) return false;
    const Duals& duals = branch.leaf->duals;
    const std::optional<ColumnSet> routes = pricing_.enumerate(branch.decisions, duals, threshold);
    if (!routes) return false;
    const double covered = threshold < gap ? relaxed + threshold : unlimited;
    const auto ceiling = [&] { return std::min(cutoff(), covered); };
    ListedRoutes listed{routes->entries(), duals.cuts,
                        DepotRules(instance_, branch.decisions).opening_cost({})};
    if (!uncounted_.names().empty())
      listed.further_cost = std::bind_front(&UncountedTerms::cost, &uncounted_);
    bool is_each_settled = true;
    const auto keep = [&](Solution found) { is_each_settled &= offer(std::move(found)); };
    if (!search_listed(instance_, listed, ceiling, keep, pivots_, [&] { ask_helper(); }) ||
        !is_each_settled)
      return false;
    bound = std::max(bound, ceiling());
    enqueue(bound, std::move(branch));
    return true;
  }

  /// Keeps the solution if the reference evaluator finds it feasible and cheaper than the best.
  /// Returns false if other vehicles might make it cheaper still.
  bool offer(Solution solution) {
    const Audit found = audit(instance_, solution);
    const double cost = found.evaluation.cost.total();
    if (found.breaches.empty() && cost < best_.cost) {
      assert(is_below(proven_bound_, solution));
      best_.solution = std::move(solution);
      best_.cost = cost;
      trace_.improved(cost, best_.evaluations + pricing_.paths_explored());
    }
    return found.has_best_vehicles;
  }

  /// For debug checks: whether the bound is at most this feasible solution's cost. Only the cost of
  /// holding can be negative, and cancel the other parts.
  [[nodiscard]] bool is_below(double bound, const Solution& solution) const {
    const CostParts cost = price_solution(instance_, solution).cost;
    return is_at_most(bound, cost.total(), cost.holding);
  }

  /// For debug checks: a branch that has the best solution must have no bound above its cost.
  [[nodiscard]] bool spares_the_best(double bound, const Decisions& decisions) const {
    if (bound <= best_.cost || best_.solution.routes.empty()) return true;
    const DepotSet open = price_solution(instance_, best_.solution).open_depots;
    for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
      const bool is_open = std::ranges::binary_search(open, depot);
      if (decisions[depot] == (is_open ? Decision::closed : Decision::open)) return true;
    }
    return is_below(bound, best_.solution);
  }

  const Instance& instance_;
  const Helper& helper_;
  Stop& stop_;
  Trace& trace_;
  Distances distances_;
  SearchResult best_;
  Pricing pricing_;
  WalkReserve walks_;
  UncountedTerms uncounted_;
  PivotBudget pivots_{&stop_};
  std::optional<Master> master_;
  std::multimap<double, Branch> queue_;
  bool has_first_relaxation_ = false;
  double unfinished_bound_ = unlimited;
  double proven_bound_ = -unlimited;  ///< No solution is cheaper, but by rounding.
};

}  // namespace

SearchResult branch_and_price(const Instance& instance, SearchResult start, const Helper& helper,
                              std::size_t threads, Stop& stop, Trace& trace) {
  return BranchAndPrice(instance, std::move(start), helper, threads, stop, trace).run();
}

}  // namespace clrip::exact
