#include "engine/algorithms/exact/master.hpp"

#include "engine/algorithms/partition/clp_support.hpp"
#include "engine/model/limits.hpp"

// Rows: the retailers, the budget, the count of open depots, then the links.
// Columns: the depots, a stand-in for each retailer that keeps the program feasible, then routes.

namespace clrip::exact {
namespace {

constexpr int absent = -1;

/// The largest number of depots that the budget can open, which it does by taking the cheapest.
double most_affordable(const Instance& instance, double budget) {
  std::vector<double> costs;
  for (const Depot& depot : instance.depots) costs.push_back(depot.opening_cost);
  std::ranges::sort(costs);
  double count = 0;
  double spent = 0;
  for (const double cost : costs) count += (spent += cost) <= budget ? 1 : 0;
  return count;
}

double all_opening_costs(const Instance& instance) {
  double total = 0;
  for (const Depot& depot : instance.depots) total += depot.opening_cost;
  return total;
}

}  // namespace

double Duals::bound(const Decisions& decisions) const {
  double total = constant;
  for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
    if (decisions[depot] == Decision::open) total += depot_costs[depot];
    if (decisions[depot] == Decision::undecided) total += std::min(depot_costs[depot], 0.0);
  }
  return total;
}

Master::Master(const Instance& instance, double upper_bound, const Stop& stop)
    : instance_(instance),
      pivots_{&stop},
      retailers_(instance.retailers.size()),
      scale_(cost_scale(upper_bound)),
      budget_(checked_limit(std::min(instance.model.budget, all_opening_costs(instance)))),
      most_open_(most_affordable(instance, budget_)),
      simplex_(std::make_unique<ClpSimplex>()),
      link_rows_(instance.depots.size() * retailers_, absent),
      decisions_(instance.depots.size(), Decision::undecided) {
  supervise(*simplex_, pivots_);
  simplex_->setPerturbation(50);
  simplex_->scaling(0);
  SparseLines rows;
  SparseLines columns;
  for (const Depot& depot : instance.depots) {
    columns.entry(retailers_, budget_ > 0 ? depot.opening_cost / budget_ : 0);
    columns.entry(retailers_ + 1, 1);
    columns.finish(0, 1, depot.opening_cost * scale_);
  }
  for (std::size_t retailer = 0; retailer < retailers_; ++retailer) {
    rows.finish(1, 1);
    columns.entry(retailer, 1);
    columns.finish(0, COIN_DBL_MAX, 4 * std::max(std::abs(upper_bound) * scale_, 1.0));
  }
  rows.finish(-COIN_DBL_MAX, 1);
  rows.finish(-COIN_DBL_MAX, most_open_);
  columns.load_as_columns(*simplex_, rows);
}

Master::~Master() = default;

std::size_t Master::add(std::span<const Column> columns) {
  SparseLines built;
  for (const Column& column : columns) {
    if (!known_.offer(column)) continue;
    for (const std::size_t stop : column.route.retailers) {
      built.entry(stop, 1);
      const int link = link_row(column.route.depot, stop);
      if (link != absent) built.entry(static_cast<std::size_t>(link), 1);
    }
    built.finish(0, decisions_[column.route.depot] == Decision::closed ? 0 : COIN_DBL_MAX,
                 column.cost * scale_);
    routes_.push_back(column);
  }
  if (built.size() > 0) built.add_as_columns(*simplex_);
  return static_cast<std::size_t>(built.size());
}

bool Master::solve(const Decisions& decisions) try {
  // New columns leave the last basis primal feasible, so the primal simplex continues from it.
  // After a change of bounds or new rows, the dual simplex does.
  if (decisions == decisions_) {
    simplex_->primal();
  } else {
    decisions_ = decisions;
    for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
      simplex_->setColumnBounds(static_cast<int>(depot), decisions[depot] == Decision::open ? 1 : 0,
                                decisions[depot] == Decision::closed ? 0 : 1);
    }
    for (std::size_t i = 0; i < routes_.size(); ++i) {
      simplex_->setColumnUpper(
          column_of(i), decisions[routes_[i].route.depot] == Decision::closed ? 0 : COIN_DBL_MAX);
    }
    simplex_->dual();
  }
  while (simplex_->isProvenOptimal() && add_violated_links()) simplex_->dual();
  return simplex_->isProvenOptimal();
} catch (const CoinError& error) {
  rethrow_as_standard(error);
}

/// Adds a link wherever the routes from a depot serve a retailer more than that depot is open.
/// Returns whether it added any.
bool Master::add_violated_links() {
  const double* values = simplex_->primalColumnSolution();
  std::map<std::pair<std::size_t, std::size_t>, double> flows;
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    if (values[column_of(i)] <= 1e-9) continue;
    for (const std::size_t stop : routes_[i].route.retailers) {
      flows[{routes_[i].route.depot, stop}] += values[column_of(i)];
    }
  }
  const int first_new = simplex_->numberRows();
  std::vector<std::vector<int>> members;
  for (const auto& [link, flow] : flows) {
    int& row = link_row(link.first, link.second);
    if (row != absent || flow <= values[link.first] + 1e-6) continue;
    row = first_new + static_cast<int>(members.size());
    members.push_back({static_cast<int>(link.first)});
  }
  if (members.empty()) return false;
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    for (const std::size_t stop : routes_[i].route.retailers) {
      const int row = link_row(routes_[i].route.depot, stop);
      if (row >= first_new)
        members[static_cast<std::size_t>(row - first_new)].push_back(column_of(i));
    }
  }
  SparseLines rows;
  for (const std::vector<int>& columns : members) {
    for (const int column : columns)
      rows.entry(static_cast<std::size_t>(column), column == columns.front() ? -1 : 1);
    rows.finish(-COIN_DBL_MAX, 0);
  }
  rows.add_as_rows(*simplex_);
  return true;
}

double Master::objective() const {
  return simplex_->objectiveValue() / scale_;
}

double Master::openness(std::size_t depot) const {
  return simplex_->primalColumnSolution()[depot];
}

Duals Master::duals() const {
  const double* raw = simplex_->dualRowSolution();
  const auto of_inequality = [&](std::size_t row) { return std::min(raw[row], 0.0) / scale_; };
  const double per_budget = budget_ > 0 ? of_inequality(retailers_) / budget_ : 0;
  const double per_depot = of_inequality(retailers_ + 1);
  Duals duals;
  duals.constant = per_budget * budget_ + per_depot * most_open_;
  std::vector<double> covers(retailers_);
  for (std::size_t i = 0; i < retailers_; ++i) duals.constant += covers[i] = raw[i] / scale_;
  for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
    std::vector<double>& prizes = duals.prizes.emplace_back(covers);
    double& cost = duals.depot_costs.emplace_back(
        instance_.depots[depot].opening_cost * (1 - per_budget) - per_depot);
    for (std::size_t i = 0; i < retailers_; ++i) {
      const int row = link_rows_[depot * retailers_ + i];
      const double link = row == absent ? 0 : of_inequality(static_cast<std::size_t>(row));
      prizes[i] += link;
      cost += link;
    }
  }
  return duals;
}

std::vector<Column> Master::whole_routes() const {
  std::vector<Column> whole;
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    if (simplex_->primalColumnSolution()[column_of(i)] > 1 - 1e-6) whole.push_back(routes_[i]);
  }
  return whole;
}

int Master::column_of(std::size_t route) const {
  return static_cast<int>(instance_.depots.size() + retailers_ + route);
}

}  // namespace clrip::exact
