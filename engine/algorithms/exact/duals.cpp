#include "engine/algorithms/exact/duals.hpp"

#include <cassert>
#include <cmath>

namespace clrip::exact {

double Duals::bound(const Decisions& decisions) const {
  double total = constant;
  for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
    if (decisions[depot] == Decision::open) total += depot_costs[depot];
    if (decisions[depot] == Decision::undecided) total += std::min(depot_costs[depot], 0.0);
  }
  return total -
         rounding_of_sum(size, prizes.front().size() + prizes.size() + cuts.size() + tolls.size());
}

Duals Duals::cuts_at(std::size_t depot) const {
  Duals own;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    if (cuts[i].excuses(depot)) continue;
    own.cuts.push_back(cuts[i]);
    own.cut_prizes.push_back(cut_prizes[i]);
  }
  return own;
}

void Duals::add_covers(std::span<const double> multipliers, const Instance& instance) {
  for (const double multiplier : multipliers) {
    constant += multiplier;
    size += std::abs(multiplier);
  }
  for (std::size_t depot = 0; depot < depot_costs.size(); ++depot) {
    // The multipliers of links are at most 0.
    assert(depot_costs[depot] <= instance.depots[depot].opening_cost);
    size += instance.depots[depot].opening_cost - depot_costs[depot];
  }
}

void Duals::add_cut(const Cut& cut, double multiplier) {
  if (multiplier == 0) return;
  assert((multiplier > 0) == cut.is_from_below());
  cuts.push_back(cut);
  cut_prizes.push_back(multiplier);
  constant += multiplier * cut.limit;
  size += std::abs(multiplier) * static_cast<double>(cut.members.size());
}

void Duals::add_side_row(const ProgramRows::Row& row, double multiplier, const Instance& instance) {
  if (multiplier == 0) return;
  assert(multiplier < 0);
  const SideRow& side = row.side;
  const double per_unit = multiplier / row.unit;
  (side.depot ? depot_costs[*side.depot] : constant) += per_unit * side.limit;
  size -= per_unit * side.limit;
  if (side.term) {
    term_prices.at(*side.term) = -per_unit;
    return;
  }
  if (side.counts_routes()) {
    tolls.emplace_back(side, -per_unit);
    return;
  }
  assert(side.measure == &RouteUse::demand);
  std::vector<double>& own = prizes[side.depot.value()];
  for (std::size_t i = 0; i < own.size(); ++i) own[i] += per_unit * instance.retailers[i].demand;
}

double Duals::toll(std::size_t depot, std::size_t vehicle) const {
  double total = 0;
  for (const auto& [row, amount] : tolls) total += row.covers(depot, vehicle) ? amount : 0;
  return total;
}

void Duals::add_opening_row(const OpeningRow& row, double multiplier) {
  assert(multiplier <= 0);
  constant += multiplier * row.limit;
  size += std::abs(multiplier);
  for (std::size_t depot = 0; depot < row.weights.size(); ++depot) {
    depot_costs[depot] -= multiplier * row.weights[depot];
    size += std::abs(multiplier * row.weights[depot]);
  }
}

void Duals::scale(double factor, const Instance& instance) {
  assert(factor >= 0 && factor <= 1);
  constant *= factor;
  for (double& prize : cut_prizes) prize *= factor;
  for (auto& [row, amount] : tolls) amount *= factor;
  for (double& price : term_prices) price *= factor;
  for (std::size_t depot = 0; depot < prizes.size(); ++depot) {
    for (double& prize : prizes[depot]) prize *= factor;
    const double opening = instance.depots[depot].opening_cost;
    depot_costs[depot] = opening + factor * (depot_costs[depot] - opening);
  }
}

}  // namespace clrip::exact
