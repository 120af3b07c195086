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
  // Q falls to the largest fixed point from any start above it, and B(0) is at most this.
  const bool is_normal = lead_time.terms == StandardDemand::normal;
  double quantity = quantity_for(lead_time.mean + (is_normal ? 0.4 * lead_time.scale : 0));
  // Where (14) counts every cost, Q is at a minimum and its error reaches the cost only squared.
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
