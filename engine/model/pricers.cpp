#include <algorithm>
#include <utility>

#include "clrip/pricer.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/reference_pricing.hpp"

namespace clrip {
namespace {

/// A bound on the shortage at R = 0: the mean, plus 0.4 standard deviations if demand is normal
/// (0.4 is just above 1 / sqrt(2 pi)).
double most_shortage(InventoryCost::LeadTime lead_time) {
  return lead_time.mean + (lead_time.terms == StandardDemand::normal ? 0.4 * lead_time.scale : 0);
}

/// Only the normal distribution has weight below 0.
double shortage_without_stock(InventoryCost::LeadTime lead_time) {
  const auto [terms, mean, scale] = lead_time;
  return terms == StandardDemand::normal && scale > 0
             ? scale * StandardDemand(terms).shortage(-mean / scale)
             : mean;
}

/// The demand of a full route. It is above 0, so that it can divide.
double full_route(double route_capacity, double all_demand) {
  return std::max(std::min(route_capacity, all_demand), 1e-100);
}

}  // namespace

CycleCost::CycleCost(const Model& model)
    : model_(model),
      fixed_(model.dispatch_cost + model.order_cost),
      fixed_in_quantity_(model.order_cost_in_quantity ? fixed_ : model.dispatch_cost),
      cap_threshold_(model.vehicle_capacity * model.vehicle_capacity * model.holding_cost / 2),
      odds_per_demand_(model.shortage_cost / (model.holding_cost * model.vehicle_capacity)),
      trips_per_demand_(1 / model.vehicle_capacity),
      cycle_stock_cost_(model.holding_cost * model.vehicle_capacity / 2) {}

/// A full route shares the way there and back.
double DistancePricer::haulage_rate(double all_demand, double /*length*/) const {
  return 2 * distance_cost_ / full_route(route_capacity_, all_demand);
}

double CycleCost::haulage_rate(double all_demand, double length) const {
  const double demand = full_route(model_.route_capacity, all_demand);
  return 2 * model_.distance_cost / quantity_at(demand, trip_cost(length));
}

InventoryCost::InventoryCost(const Model& model, QuantityMethod method)
    : CycleCost(model),
      method_(method),
      two_over_holding_(2 / model.holding_cost),
      // A residual below this share of Q squared leaves the cost right to a few parts in 1e10.
      // Where (14) counts every cost, Q minimises the cost, and an error in Q matters far less.
      secant_tolerance_(quantity_counts_all_costs() ? 4e-4 : 1e-6) {}

double InventoryCost::iterate(double demand, double travel, std::size_t terms, double mean,
                              double scale, double* found_quantity) const {
  const LeadTime lead_time{terms, mean, scale};
  const double weight = 2 * demand / model_.holding_cost;
  const double without_shortage = weight * (fixed_in_quantity_ + travel);
  const double per_shortage = weight * model_.shortage_cost;
  const double balance = model_.shortage_cost * demand / model_.holding_cost;
  const auto quantity_for = [&](double shortage) {  // (14), (3)
    return std::min(model_.vehicle_capacity, std::sqrt(without_shortage + per_shortage * shortage));
  };
  // From any start above the largest fixed point, Q falls to that point.
  double quantity = quantity_for(most_shortage(lead_time));
  // Where (14) counts every cost, the final Q minimises the cost, so a small error in Q changes the
  // cost only by its square. A looser tolerance is then enough.
  const double tolerance = quantity_counts_all_costs() && found_quantity == nullptr ? 1e-7 : 1e-11;
  StockTable::Entry stock;
  std::optional<double> at_no_stock;  // It is slow to find, and seldom needed.
  for (int round = 0; round < 10'000; ++round) {
    const double odds = balance / quantity - 1;
    const std::optional<StockTable::Entry> above_zero = table_->scaled_at(odds, lead_time);
    if (!above_zero && !at_no_stock) at_no_stock = shortage_without_stock(lead_time);
    stock =
        above_zero ? *above_zero : StockTable::without_stock(odds, mean, at_no_stock.value_or(0));
    const double next = quantity_for(stock.shortage);
    if (quantity - next <= tolerance * quantity) break;
    quantity = next;
  }
  if (found_quantity != nullptr) *found_quantity = quantity;
  return (fixed_ + travel) * demand / quantity +
         model_.holding_cost * (quantity / 2 + stock.stock_cost);
}

/// Seeks the square of Q at which (14) has no residual, from the Q that ignores shortages. That
/// start is within about one per cent, and the residual is nearly linear. So a line through two
/// residuals finds Q, and the cost's slope carries the cost there without a third look-up.
///
/// The iteration finds the largest solution. The density of X has one peak, so the residual rises,
/// falls and rises again as Q grows. It is negative at the iteration's start, provided that R is
/// still above 0 there. A solution at which the residual falls is then the largest.
double InventoryCost::extrapolate(double demand, double travel, std::size_t terms, double mean,
                                  double scale) const {
  const double weight = demand * two_over_holding_;
  const double without_shortage = weight * (fixed_in_quantity_ + travel);
  const double per_shortage = weight * model_.shortage_cost;
  const double balance = per_shortage / 2;
  const bool is_normal = terms == StandardDemand::normal;
  const double highest = without_shortage + per_shortage * most_shortage({terms, mean, scale});
  // A normal X is above 0 with a chance of at least 0.84 if its mean is at least its deviation.
  const double chance_above_zero = !is_normal ? 1 : mean >= scale ? 0.84 : 0.5;
  const double cap = cap_threshold_ * two_over_holding_;
  if (without_shortage >= cap ||
      highest >= (chance_above_zero * balance) * (chance_above_zero * balance)) [[unlikely]]
    return iterate(demand, travel, terms, mean, scale);

  const double per_standard_shortage = per_shortage * scale;
  double square = without_shortage;
  double inverse = std::sqrt(square) * (1 / square);  // Of Q.
  double last_residual = per_standard_shortage * table_->at(terms, balance * inverse - 1).shortage;
  double step = last_residual;
  for (int round = 0; round < 4; ++round) {
    // Any point near the proposed one will do, so a short series stands in for the square root.
    const double growth = step * (inverse * inverse);
    inverse += (inverse * growth) * (0.375 * growth - 0.5);
    const double quantity = 1 / inverse;
    const double last_square = std::exchange(square, quantity * quantity);
    if (!(std::abs(growth) < 0.5 && square <= highest)) break;
    const StockTable::Entry stock = table_->at(terms, balance * inverse - 1);
    const double residual = (without_shortage - square) + per_standard_shortage * stock.shortage;
    // How many times the residual Q squared must still move. It is NaN where X is certain.
    const double stretch = (square - last_square) / (last_residual - residual);
    if (!(stretch > 0 && stretch < 1.5)) break;
    step = stretch * residual;
    if (std::abs(residual) <= secant_tolerance_ * square && square + step < cap) [[likely]] {
      const double cost = (fixed_ + travel) * demand * inverse +
                          model_.holding_cost * (quantity / 2 + scale * stock.stock_cost);
      const double pull =
          model_.holding_cost / 4 * residual + (fixed_ - fixed_in_quantity_) * demand;
      return cost - (pull * (inverse * inverse)) * (inverse / 2) * step;
    }
    last_residual = residual;
  }
  return iterate(demand, travel, terms, mean, scale);
}

AnyVehicle::AnyVehicle(const Model& model, QuantityMethod method)
    : RouteLimits(model),
      has_inventory(model.objective == Objective::inventory),
      trip(model),
      each(model.lead_time_demand),
      inventory(model, method) {}

bool FleetPricer::is_needed_for(const Model& model) {
  return !model.fleet.empty() || limits_length(model);
}

AnyVehicle::Load AnyVehicle::load_of(const Retailer& retailer) const {
  const StockItem alone = item_of(retailer, 0, {.lead_time = each}, SafetyStock::route);
  return {retailer.demand, 1, alone.mean, alone.variance};
}

}  // namespace clrip
