#include "engine/model/reference_stock.hpp"

#include <cmath>

#include "engine/model/trips.hpp"

namespace clrip {
namespace {

TotalLeadTimeDemand lead_time_of(const StockItem& item, const ProductTerms& terms) {
  return {terms.lead_time, item.count, item.mean, item.variance};
}

}  // namespace

TotalLeadTimeDemand::TotalLeadTimeDemand(const LeadTimeDemand& each, std::size_t retailers,
                                         double mean, double variance)
    : standard_(each.distribution == Distribution::uniform ? retailers : StandardDemand::normal),
      mean_(mean),
      scale_(each.distribution == Distribution::uniform ? each.max - each.min
                                                        : std::sqrt(variance)) {}

double TotalLeadTimeDemand::exceeded_with(double probability) const {
  return mean_ + scale_ * standard_.exceeded_with(probability);
}

double TotalLeadTimeDemand::shortage(double reorder_point) const {
  if (scale_ == 0) return std::max(mean_ - reorder_point, 0.0);
  return scale_ * standard_.shortage((reorder_point - mean_) / scale_);
}

std::pair<double, double> TotalLeadTimeDemand::point_with_shortage(double shortage) const {
  if (scale_ == 0) return {mean_ - shortage, 1};
  const double level = standard_.level_with_shortage(shortage / scale_);
  return {mean_ + scale_ * level, standard_.chance_above(level)};
}

ItemPolicy policy_of(const StockItem& item, const ProductTerms& terms, double trips) {
  const TotalLeadTimeDemand lead_time = lead_time_of(item, terms);
  const double stockout = terms.holding_cost / (terms.shortage_cost * trips);
  const double point = stockout < 1 ? std::max(0.0, lead_time.exceeded_with(stockout)) : 0;
  const double shortage = lead_time.shortage(point);
  const double allowed = (1 - terms.min_fill_rate) * item.demand / trips;
  if (terms.min_fill_rate == 0 || shortage <= allowed)
    return {point, shortage, terms.shortage_cost};
  const auto [promised, chance] = lead_time.point_with_shortage(allowed);
  return {promised, allowed, terms.holding_cost / (trips * chance)};
}

PricedRoute price_items(const Model& model, std::span<const RouteItem> items, double demand,
                        double length) {
  const double trip_cost = model.dispatch_cost + model.distance_cost * length;
  const double fixed_cost = trip_cost + (model.order_cost_in_quantity ? model.order_cost : 0);
  double holding = 0;
  double at_no_stock = 0;
  for (const auto& [item, stop] : items) {
    const ProductTerms terms = terms_of(model, item.product);
    holding += terms.holding_cost * item.demand;
    at_no_stock += terms.shortage_cost * lead_time_of(item, terms).shortage(0);
  }
  const auto trips_for = [&](double shortage_cost) {
    return std::max(demand / model.vehicle_capacity,
                    std::sqrt(holding / (2 * (fixed_cost + shortage_cost))));
  };
  const double trips = settle_trips(trips_for(at_no_stock), 1e-13, [&](double so_far) {
    double shortage_cost = 0;
    for (const auto& [item, stop] : items) {
      const ItemPolicy policy = policy_of(item, terms_of(model, item.product), so_far);
      shortage_cost += policy.shortage_price * policy.shortage;
    }
    return trips_for(shortage_cost);
  });

  PricedRoute priced{
      .length = length,
      .demand = demand,
      .order_quantity = std::min(demand / trips, model.vehicle_capacity),
      .cost = {.transport = trip_cost * trips, .ordering = model.order_cost * trips}};
  const bool lists_stocks = !model.products.empty() || model.safety_stock == SafetyStock::retailer;
  for (const auto& [item, stop] : items) {
    const ProductTerms terms = terms_of(model, item.product);
    const auto [point, shortage, price] = policy_of(item, terms, trips);
    priced.reorder_point += terms.size * point;
    priced.expected_shortage += terms.size * shortage;
    priced.cost.holding += terms.holding_cost * (item.demand / (2 * trips) + point - item.mean);
    priced.cost.shortage += terms.shortage_cost * shortage * trips;
    if (!lists_stocks) continue;
    priced.stocks.push_back({.product = item.product,
                             .stop = item.is_shared ? std::nullopt : std::optional(stop),
                             .demand = item.demand,
                             .order_quantity = item.demand / trips,
                             .reorder_point = point,
                             .expected_shortage = shortage});
  }
  return priced;
}

}  // namespace clrip
