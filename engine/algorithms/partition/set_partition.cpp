#include "engine/algorithms/partition/set_partition.hpp"

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>
#include <numeric>

#include "engine/algorithms/partition/clp_support.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/order.hpp"

namespace clrip {
namespace {

/// Ends Cbc's search at the next node once the budget is spent.
class Watcher final : public CbcEventHandler {
 public:
  explicit Watcher(const PivotBudget& watched) : budget_(&watched) {}
  using CbcEventHandler::event;
  CbcAction event(CbcEvent what) override {
    return what == node && budget_->is_spent() ? stop : noAction;
  }
  [[nodiscard]] CbcEventHandler* clone() const override { return new Watcher(*this); }

 private:
  const PivotBudget* budget_;
};

/// Builds the relaxation: a row for each retailer, for each depot if capacities can bind, for each
/// quota, and for a limit on moves.
void load(ClpSimplex& simplex, const Instance& instance, std::span<const Column> columns,
          const Origins* origins, double scale) {
  const std::size_t retailers = instance.retailers.size();
  const bool has_capacities = has_depot_capacities(instance);
  SparseLines rows;
  for (std::size_t i = 0; i < retailers; ++i) rows.finish(1, 1);
  for (std::size_t depot = 0; has_capacities && depot < instance.depots.size(); ++depot) {
    rows.finish(-COIN_DBL_MAX, std::min(instance.depots[depot].capacity, COIN_DBL_MAX));
  }
  const auto first_quota = static_cast<std::size_t>(rows.size());
  const std::vector<Quota> quotas = quotas_of(instance);
  for (const Quota& quota : quotas) rows.finish(-COIN_DBL_MAX, static_cast<double>(quota.limit));
  if (origins != nullptr) rows.finish(-COIN_DBL_MAX, static_cast<double>(origins->most_moved()));

  SparseLines built;
  for (const Column& column : columns) {
    double demand = 0;
    for (const std::size_t stop : column.route.retailers) {
      built.entry(stop, 1);
      demand += instance.retailers[stop].demand;
    }
    if (has_capacities) built.entry(retailers + column.route.depot, demand);
    for (std::size_t i = 0; i < quotas.size(); ++i) {
      if (quotas[i].counts(column.route.depot, column.vehicle)) built.entry(first_quota + i, 1);
    }
    if (const std::size_t moved = origins != nullptr ? origins->moved_on(column.route) : 0)
      built.entry(first_quota + quotas.size(), static_cast<double>(moved));
    built.finish(0, COIN_DBL_MAX, column.cost * scale);
  }
  built.load_as_columns(simplex, rows);
}

/// Shrinks the solved relaxation, and returns the original indices of the columns left. A column
/// whose reduced cost exceeds `gap` cannot be in a choice below the cutoff, so deleting it loses
/// nothing. If more than `most` remain, it deletes the least promising too, and clears
/// `is_complete`.
std::vector<int> keep_promising(ClpSimplex& simplex, double gap, std::size_t most,
                                bool& is_complete) {
  const double* reduced = simplex.dualColumnSolution();
  std::vector<int> kept(static_cast<std::size_t>(simplex.numberColumns()));
  std::iota(kept.begin(), kept.end(), 0);
  sort_rising(kept, [&](int column) { return reduced[column]; });
  auto end = std::ranges::find_if(kept, [&](int column) { return reduced[column] > gap + 1e-4; });
  is_complete = static_cast<std::size_t>(end - kept.begin()) <= most;
  if (!is_complete) end = kept.begin() + static_cast<std::ptrdiff_t>(most);
  const std::vector<int> dropped(end, kept.end());
  kept.erase(end, kept.end());
  std::ranges::sort(kept);
  simplex.deleteColumns(static_cast<int>(dropped.size()), dropped.data());
  return kept;
}

}  // namespace

// Only ClpSimplex::dual and CbcModel::branchAndBound are called, with no heuristic or cut
// generator. The libraries' drivers (initialSolve, CbcMain) keep global state and take over SIGINT.
Partition solve_partition(const Instance& instance, std::span<const Column> columns,
                          PartitionLimits limits, const Stop& stop) try {
  if (columns.empty()) return {{}, unlimited, true};
  const double scale = cost_scale(limits.cutoff);
  OsiClpSolverInterface solver;
  ClpSimplex& simplex = *solver.getModelPtr();
  PivotBudget budget{&stop, limits.pivots};
  supervise(simplex, budget);
  solver.messageHandler()->setLogLevel(0);
  load(simplex, instance, columns, limits.origins, scale);
  simplex.setPerturbation(50);
  simplex.dual();
  if (!simplex.isProvenOptimal()) return {{}, unlimited, simplex.isProvenPrimalInfeasible()};
  const double gap = limits.cutoff * scale - simplex.objectiveValue();
  if (gap <= 0) return {{}, unlimited, true};
  bool is_complete = false;
  const std::vector<int> kept = keep_promising(simplex, gap, limits.columns, is_complete);
  for (int column = 0; column < simplex.numberColumns(); ++column) {
    solver.setInteger(column);
    solver.setColUpper(column, 1);
  }
  ClpSolve options;
  options.setSpecialOption(2, 1);  // No interrupt handler, should Cbc fall back on initialSolve.
  solver.setSolveOptions(options);
  solver.setWarmStart(nullptr);

  CbcModel model(solver);
  const Watcher watcher(budget);
  model.passInEventHandler(&watcher);
  model.setLogLevel(0);
  model.setCutoff(limits.cutoff * scale);
  model.setNumberStrong(5);
  model.setNumberBeforeTrust(1);
  model.branchAndBound();

  Partition result;
  // An interrupted simplex can look infeasible to Cbc, so a stopped search is not finished.
  result.is_finished = is_complete && model.status() == 0 && !budget.is_spent();
  const double* values = model.bestSolution();
  if (values == nullptr) return result;
  result.cost = 0;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (values[i] < 0.5) continue;
    const Column& column = columns[static_cast<std::size_t>(kept[i])];
    result.solution.routes.push_back(column.route);
    result.cost += column.cost;
  }
  try {
    const CostParts cost = price_solution(instance, result.solution).cost;
    // The columns may lack the vehicles that suit these routes best.
    if (counts_vehicles(instance))
      result.cost = cost.transport + cost.ordering + cost.holding + cost.shortage;
  } catch (const InfeasibleSolution&) {
    return {};  // Cbc's tolerances are wider than ours.
  }
  return result;
} catch (const CoinError& error) {
  rethrow_as_standard(error);
}

}  // namespace clrip
