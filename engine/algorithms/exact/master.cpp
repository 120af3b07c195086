#include "engine/algorithms/exact/master.hpp"

#include <cassert>
#include <map>

#include "engine/algorithms/partition/clp_support.hpp"

// Rows: the retailers, the opening rows, the side rows, then links and cuts.
// Columns: the depots, a stand-in for each retailer that keeps the program feasible, then routes.

namespace clrip::exact {
namespace {

/// Past so many routes, and so many more for each retailer, the worse half is dropped.
constexpr std::size_t least_routes = 1000;
constexpr std::size_t routes_a_retailer = 20;
/// There are at most so many cuts, and so many more for each retailer.
constexpr std::size_t least_cuts = 300;
constexpr std::size_t cuts_a_retailer = 4;

/// Two orders of the same retailers are the same column unless a cut counts them differently.
std::uint64_t variant_under_cuts(std::span<const int> counts) {
  std::uint64_t variant = 0;
  for (std::size_t cut = 0; cut < counts.size(); ++cut) {
    if (counts[cut] > 1)
      variant = scrambled(scrambled(variant + static_cast<std::uint64_t>(counts[cut])) + cut);
  }
  return variant;
}

}  // namespace

Master::Master(const Instance& instance, double upper_bound, const Stop& stop)
    : instance_(instance),
      pivots_{&stop},
      retailers_(instance.retailers.size()),
      scale_(cost_scale(upper_bound)),
      opening_rows_(opening_rows(instance)),
      sides_(instance),
      simplex_(std::make_unique<ClpSimplex>()),
      most_routes_(least_routes + routes_a_retailer * retailers_),
      link_rows_(instance.depots.size() * retailers_),
      decisions_(instance.depots.size(), Decision::undecided) {
  supervise(*simplex_, pivots_);
  simplex_->setPerturbation(50);
  simplex_->scaling(0);
  SparseLines rows;
  for (std::size_t retailer = 0; retailer < retailers_; ++retailer) rows.finish(1, 1);
  for (const OpeningRow& row : opening_rows_) rows.finish(-COIN_DBL_MAX, row.limit);
  std::vector<std::vector<std::size_t>> own_rows(instance.depots.size());
  for (std::size_t row = 0; row < sides_.size(); ++row) {
    const std::optional<std::size_t> depot = sides_[row].side.depot;
    if (depot) own_rows[*depot].push_back(row);
    rows.finish(-COIN_DBL_MAX, depot ? 0 : sides_[row].limit());
  }
  SparseLines columns;
  for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
    for (std::size_t i = 0; i < opening_rows_.size(); ++i)
      columns.entry(retailers_ + i, opening_rows_[i].weights[depot]);
    for (const std::size_t row : own_rows[depot])
      columns.entry(side_row(row), -sides_[row].limit());
    columns.finish(0, 1, for_clp(instance.depots[depot].opening_cost * scale_));
  }
  for (std::size_t retailer = 0; retailer < retailers_; ++retailer) {
    columns.entry(retailer, 1);
    columns.finish(0, COIN_DBL_MAX, 4 * std::max(std::abs(upper_bound) * scale_, 1.0));
  }
  columns.load_as_columns(*simplex_, rows);
}

Master::~Master() = default;

std::size_t Master::add(std::span<const Column> columns) {
  if (routes_.size() > most_routes_ && !columns.empty()) drop_unpromising_routes();
  SparseLines built;
  const auto enter = [&](OptionalRow row, double element) {
    if (row && element != 0) built.entry(*row, element);
  };
  for (const Column& column : columns) {
    const std::vector<int> counts = cut_counts(column.route);
    if (!known_.offer(column, variant_under_cuts(counts))) continue;
    for (const std::size_t stop : column.route.retailers) {
      built.entry(stop, 1);
      enter(link_row(column.route.depot, stop), 1);
    }
    sides_.for_each_element(
        column, [&](std::size_t row, double element) { built.entry(side_row(row), element); });
    for (std::size_t cut = 0; cut < cuts_.size(); ++cut) enter(cuts_[cut].second, counts[cut]);
    built.finish(0, decisions_[column.route.depot] == Decision::closed ? 0 : COIN_DBL_MAX,
                 for_clp(column.cost * scale_));
    routes_.push_back(column);
  }
  if (built.size() > 0) built.add_as_columns(*simplex_);
  assert(simplex_->numberColumns() == column_of(routes_.size()));
  return static_cast<std::size_t>(built.size());
}

std::vector<int> Master::cut_counts(const Route& route) const {
  std::vector<int> counts;
  counts.reserve(cuts_.size());
  for (const auto& [cut, row] : cuts_) counts.push_back(cut.count(route));
  return counts;
}

/// The limit rises each time, so the same routes cannot come and go for ever.
void Master::drop_unpromising_routes() {
  most_routes_ += most_routes_ / 50;
  const std::span reduced(simplex_->dualColumnSolution() + column_of(0), routes_.size());
  std::vector<double> rising(reduced.begin(), reduced.end());
  std::ranges::sort(rising);
  const double highest = std::max(rising[rising.size() / 2], 1e-3);
  std::vector<int> dropped;
  std::vector<Column> kept;
  known_ = {};
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    if (reduced[i] > highest && simplex_->getColumnStatus(column_of(i)) != ClpSimplex::basic) {
      dropped.push_back(column_of(i));
    } else {
      known_.offer(routes_[i], variant_under_cuts(cut_counts(routes_[i].route)));
      kept.push_back(std::move(routes_[i]));
    }
  }
  routes_ = std::move(kept);
  simplex_->deleteColumns(static_cast<int>(dropped.size()), dropped.data());
}

void Master::add_broken_cuts(bool with_subset_rows) {
  if (cuts_.size() > least_cuts + cuts_a_retailer * retailers_) return;
  SparseLines rows;
  for (Cut& cut : find_broken_cuts(instance_, fractions(), with_subset_rows)) {
    if (std::ranges::count(cuts_, cut, &std::pair<Cut, OptionalRow>::first) > 0) continue;
    for (std::size_t i = 0; i < routes_.size(); ++i) {
      if (const int count = cut.count(routes_[i].route))
        rows.entry(static_cast<std::size_t>(column_of(i)), count);
    }
    // A stand-in counts as a route to its retailer alone.
    if (cut.kind == Cut::Kind::capacity) {
      for (const std::size_t member : cut.members) rows.entry(instance_.depots.size() + member, 1);
    }
    const OptionalRow row(simplex_->numberRows() + rows.size());
    finish_row(rows, cut);
    cuts_.emplace_back(std::move(cut), row);
  }
  if (rows.size() == 0) return;
  rows.add_as_rows(*simplex_);
  has_new_rows_ = true;
}

void Master::solve(const Decisions& decisions) try {
  // New columns leave the last basis primal feasible, so the primal simplex continues from it.
  // After a change of bounds or new rows, the dual simplex does.
  if (!std::exchange(has_new_rows_, false) && decisions == decisions_) {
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
  const auto first_new = static_cast<std::size_t>(simplex_->numberRows());
  std::vector<std::vector<int>> members;
  for (const auto& [link, flow] : flows) {
    OptionalRow& row = link_row(link.first, link.second);
    if (row || flow <= values[link.first] + 1e-6) continue;
    row = OptionalRow(static_cast<int>(first_new + members.size()));
    members.push_back({static_cast<int>(link.first)});
  }
  if (members.empty()) return false;
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    for (const std::size_t stop : routes_[i].route.retailers) {
      const OptionalRow row = link_row(routes_[i].route.depot, stop);
      if (row && *row >= first_new) members[*row - first_new].push_back(column_of(i));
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

double Master::openness(std::size_t depot) const {
  return simplex_->primalColumnSolution()[depot];
}

Duals Master::duals() const {
  const std::vector<double> multipliers = safe_multipliers(*simplex_, scale_);
  const auto of_row = [&](OptionalRow row) { return row ? multipliers[*row] : 0; };
  Duals duals;
  const auto covers = std::span(multipliers).first(retailers_);
  for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
    std::vector<double>& prizes = duals.prizes.emplace_back(covers.begin(), covers.end());
    double& cost = duals.depot_costs.emplace_back(instance_.depots[depot].opening_cost);
    for (std::size_t i = 0; i < retailers_; ++i) {
      const double link = of_row(link_rows_[depot * retailers_ + i]);
      prizes[i] += link;
      cost += link;
    }
  }
  duals.add_covers(covers, instance_);
  for (std::size_t i = 0; i < opening_rows_.size(); ++i)
    duals.add_opening_row(opening_rows_[i], multipliers[retailers_ + i]);
  for (std::size_t i = 0; i < sides_.size(); ++i)
    duals.add_side_row(sides_[i], multipliers[side_row(i)], instance_);
  for (const auto& [cut, row] : cuts_) duals.add_cut(cut, of_row(row));
  return duals;
}

std::vector<Fraction> Master::fractions() const {
  std::vector<Fraction> taken;
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    const double share = simplex_->primalColumnSolution()[column_of(i)];
    if (share > 1e-6) taken.push_back({&routes_[i].route, share});
  }
  return taken;
}

int Master::column_of(std::size_t route) const {
  return static_cast<int>(instance_.depots.size() + retailers_ + route);
}

}  // namespace clrip::exact
