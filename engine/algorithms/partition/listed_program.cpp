#include "engine/algorithms/partition/listed_program.hpp"

#include <cassert>

#include "engine/algorithms/partition/clp_support.hpp"

// The first columns are a stand-in for each retailer, as in the master. They keep the program
// feasible, so a selection without a solution shows by its bound and needs no other certificate.

namespace clrip {
namespace {

/// A stand-in costs so many times the ceiling.
constexpr double stand_in_ceilings = 16;
/// Clp may stop once its objective is above the ceiling by this share of it.
constexpr double early_stop_margin = 1e-4;

}  // namespace

ListedProgram::ListedProgram(const Instance& instance, const ListedRoutes& listed,
                             PivotBudget& budget)
    : listed_(listed),
      limits_(instance.retailers.size(), 1),
      simplex_(std::make_unique<ClpSimplex>()) {
  supervise(*simplex_, budget);
  simplex_->scaling(0);
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) stand_in_rows_.push_back({i});
  for (const Cut& cut : listed.cuts) {
    for (const std::size_t member : cut.members) {
      if (cut.is_from_below()) stand_in_rows_[member].push_back(limits_.size());
    }
    limits_.push_back(cut.limit);
  }
  const ProgramRows sides(instance, listed.origins);
  std::vector<std::size_t> places(sides.size(), any_number);
  for (const Column& column : listed.columns) {
    const Route& route = column.route;
    for (const std::size_t retailer : route.retailers)
      elements_.push_back({static_cast<std::uint32_t>(retailer), 1});
    auto row = static_cast<std::uint32_t>(instance.retailers.size());
    for (const Cut& cut : listed.cuts) {
      if (const int count = cut.count(route)) elements_.push_back({row, static_cast<float>(count)});
      ++row;
    }
    starts_.push_back(elements_.size());
    sides.for_each_element(column, [&](std::size_t side, double element) {
      if (places[side] == any_number) {
        places[side] = limits_.size();
        limits_.push_back(sides[side].limit());
      }
      side_elements_.emplace_back(places[side], element);
    });
    side_starts_.push_back(side_elements_.size());
  }
}

ListedProgram::~ListedProgram() = default;

/// Gives Clp the selection's routes, and those of its basis with an upper limit of 0. Returns the
/// routes in the order of their columns.
std::vector<std::uint32_t> ListedProgram::load(const Selection& selection, double scale,
                                               double stand_in_cost) {
  assert(std::ranges::is_sorted(selection.routes) && std::ranges::is_sorted(selection.basis));
  const std::size_t retailers = stand_in_rows_.size();
  SparseLines rows;
  for (std::size_t i = 0; i < retailers; ++i) rows.finish(1, 1);
  for (const Cut& cut : listed_.cuts) finish_row(rows, cut);
  for (std::size_t row = retailers + listed_.cuts.size(); row < limits_.size(); ++row)
    rows.finish(-COIN_DBL_MAX, limits_[row]);
  SparseLines columns;
  for (const std::vector<std::size_t>& own_rows : stand_in_rows_) {
    for (const std::size_t row : own_rows) columns.entry(row, 1);
    columns.finish(0, COIN_DBL_MAX, stand_in_cost);
  }
  std::vector<std::uint32_t> loaded;
  const auto append = [&](std::uint32_t route, double most) {
    const Column& column = listed_.columns[route];
    for (const Element& element : elements_of(route)) columns.entry(element.row, element.count);
    for (const auto& [row, element] : side_elements_of(route)) columns.entry(row, element);
    columns.finish(0, most, for_clp(column.cost * scale));
    loaded.push_back(route);
  };
  for (const auto& [route, share] : selection.basis)
    append(route, std::ranges::binary_search(selection.routes, route) ? COIN_DBL_MAX : 0);
  auto basic = selection.basis.begin();
  for (const std::uint32_t route : selection.routes) {
    while (basic != selection.basis.end() && basic->first < route) ++basic;
    if (basic == selection.basis.end() || basic->first != route) append(route, COIN_DBL_MAX);
  }
  columns.load_as_columns(*simplex_, rows);
  if (selection.statuses.empty()) return loaded;

  std::vector<unsigned char> statuses = selection.statuses;
  const auto first_route = static_cast<std::ptrdiff_t>(retailers);
  statuses.insert(statuses.begin() + first_route, loaded.size(), ClpSimplex::atLowerBound);
  std::fill_n(statuses.begin() + first_route, selection.basis.size(), ClpSimplex::basic);
  simplex_->copyinStatus(statuses.data());
  return loaded;
}

void ListedProgram::tighten(Selection& selection, double ceiling) try {
  const double size = std::max(std::abs(ceiling), listed_.opening_cost);
  const double scale = cost_scale(size);
  const std::vector<std::uint32_t> loaded =
      load(selection, scale, stand_in_ceilings * std::max(size * scale, 1.0));
  const double enough = (ceiling - listed_.opening_cost + early_stop_margin * size) * scale;
  for (const double limit : {enough, COIN_DBL_MAX}) {
    simplex_->setDualObjectiveLimit(limit);
    simplex_->setPerturbation(50);
    simplex_->dual();
    bound_by(safe_multipliers(*simplex_, scale), selection, ceiling);
    if (selection.bound >= ceiling) return;
    if (simplex_->isProvenOptimal()) break;
  }

  const std::size_t retailers = stand_in_rows_.size();
  selection.basis.clear();
  for (std::size_t i = 0; i < loaded.size(); ++i) {
    const auto column = static_cast<int>(retailers + i);
    if (simplex_->getColumnStatus(column) == ClpSimplex::basic)
      selection.basis.emplace_back(loaded[i], simplex_->primalColumnSolution()[column]);
  }
  std::ranges::sort(selection.basis, {}, &std::pair<std::uint32_t, double>::first);
  selection.statuses.clear();
  for (int column = 0; column < static_cast<int>(retailers); ++column)
    selection.statuses.push_back(static_cast<unsigned char>(simplex_->getColumnStatus(column)));
  for (int row = 0; row < simplex_->numberRows(); ++row)
    selection.statuses.push_back(static_cast<unsigned char>(simplex_->getRowStatus(row)));
} catch (const CoinError& error) {
  rethrow_as_standard(error);
}

/// The same Lagrangian bound as the master's: no two routes of a choice start with the same
/// retailer, so a choice gains at most the least reduced cost from each.
void ListedProgram::bound_by(std::span<const double> multipliers, Selection& selection,
                             double ceiling) const {
  const std::size_t retailers = stand_in_rows_.size();
  double bound = listed_.opening_cost;
  double size = bound;
  for (std::size_t row = 0; row < limits_.size(); ++row) {
    bound += multipliers[row] * limits_[row];
    size += std::abs(multipliers[row]) * limits_[row];
  }
  for (std::size_t cut = 0; cut < listed_.cuts.size(); ++cut) {
    size += std::abs(multipliers[retailers + cut]) *
            static_cast<double>(listed_.cuts[cut].members.size());
  }
  std::vector<double> reduced_costs;
  reduced_costs.reserve(selection.routes.size());
  std::vector<double> least(retailers);
  for (const std::uint32_t route : selection.routes) {
    const Column& column = listed_.columns[route];
    double reduced = column.cost;
    for (const Element& element : elements_of(route))
      reduced -= element.count * multipliers[element.row];
    for (const auto& [row, element] : side_elements_of(route))
      reduced -= element * multipliers[row];
    reduced_costs.push_back(reduced);
    double& of_first = least[elements_of(route).front().row];
    of_first = std::min(of_first, reduced);
  }
  for (const double gain : least) {
    bound += gain;
    size -= gain;
  }
  bound -= rounding_of_sum(size, limits_.size());
  selection.bound = std::max(selection.bound, bound);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < reduced_costs.size(); ++i) {
    if (bound + reduced_costs[i] < ceiling) selection.routes[kept++] = selection.routes[i];
  }
  selection.routes.resize(kept);
}

}  // namespace clrip
