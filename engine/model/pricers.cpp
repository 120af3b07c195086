#include "engine/model/pricers.hpp"

#include <algorithm>

namespace clrip {

InventoryCost::InventoryCost(const Model& model)
    : model_(model),
      fixed_(model.dispatch_cost + model.order_cost),
      fixed_in_quantity_(model.order_cost_in_quantity ? fixed_ : model.dispatch_cost),
      cap_threshold_(model.vehicle_capacity * model.vehicle_capacity * model.holding_cost / 2),
      odds_per_demand_(model.shortage_cost / (model.holding_cost * model.vehicle_capacity)),
      trips_per_demand_(1 / model.vehicle_capacity),
      cycle_stock_cost_(model.holding_cost * model.vehicle_capacity / 2) {}

/// The table's entry in the route's own units. Where (15) has no solution or gives a negative
/// reorder point, it returns the values for R = 0 instead.
StockTable::Entry InventoryCost::stock_at(double odds, LeadTime lead_time) const {
  const auto [terms, mean, scale] = lead_time;
  if (odds > 0) {
    const StockTable::Entry standard = table_->at(terms, odds);
    const double level = standard.stock_cost - standard.shortage * (1 + odds);
    if (terms != StandardDemand::normal || mean + scale * level >= 0) {
      return {scale * standard.shortage, scale * standard.stock_cost};
    }
  }
  // R = 0. Only the normal distribution has weight below it.
  const bool can_be_negative = terms == StandardDemand::normal && scale > 0;
  const double shortage =
      can_be_negative ? scale * StandardDemand(terms).shortage(-mean / scale) : mean;
  return {shortage, shortage * (1 + odds) - mean};
}

double InventoryCost::iterate(double demand, double travel, std::size_t terms, double mean,
                              double scale) const {
  const LeadTime lead_time{terms, mean, scale};
  const double weight = 2 * demand / model_.holding_cost;
  const double without_shortage = weight * (fixed_in_quantity_ + travel);
  const double per_shortage = weight * model_.shortage_cost;
  const double balance = model_.shortage_cost * demand / model_.holding_cost;
  const auto quantity_for = [&](double shortage) {  // (14), (3)
    return std::min(model_.vehicle_capacity, std::sqrt(without_shortage + per_shortage * shortage));
  };
  // From any start above the largest fixed point, Q falls to that point. So start from a bound on
  // the shortage at R = 0: the mean, plus 0.4 standard deviations if demand is normal (0.4 is just
  // above 1 / sqrt(2 pi)).
  const bool is_normal = lead_time.terms == StandardDemand::normal;
  double quantity = quantity_for(lead_time.mean + (is_normal ? 0.4 * lead_time.scale : 0));
  // Where (14) counts every cost, the final Q minimises the cost, so a small error in Q changes the
  // cost only by its square. A looser tolerance is then enough.
  const double tolerance = fixed_in_quantity_ == fixed_ ? 1e-7 : 1e-11;
  StockTable::Entry stock;
  for (int round = 0; round < 10'000; ++round) {
    stock = stock_at(balance / quantity - 1, lead_time);
    const double next = quantity_for(stock.shortage);
    if (quantity - next <= tolerance * quantity) break;
    quantity = next;
  }
  return (fixed_ + travel) * demand / quantity +
         model_.holding_cost * (quantity / 2 + stock.stock_cost);
}

}  // namespace clrip
