#include "engine/model/reference_pricing.hpp"

#include <algorithm>
#include <cmath>

#include "clrip/detail/standard_demand.hpp"
#include "engine/model/geometry.hpp"

namespace clrip {

void RouteSummary::add(const Model& model, const Retailer& retailer) {
  const StockItem alone =
      item_of(retailer, 0, {.lead_time = model.lead_time_demand}, SafetyStock::route);
  demand += retailer.demand;
  load = demand;
  lead_time_mean += alone.mean;
  lead_time_variance += alone.variance;
  for (std::size_t product = 0; has_stock_items(model) && product < product_count(model);
       ++product) {
    const StockItem own = item_of(retailer, product, terms_of(model, product), model.safety_stock);
    if (own.demand == 0) continue;
    const auto product_of = [](const RouteItem& one) { return one.item.product; };
    const auto place =
        own.is_shared ? std::ranges::lower_bound(items, own.product, {}, product_of) : items.end();
    if (place == items.end() || place->item.product != own.product) {
      items.insert(place, {own, retailers});
      continue;
    }
    ++place->item.count;
    place->item.demand += own.demand;
    place->item.mean += own.mean;
    place->item.variance += own.variance;
  }
  ++retailers;
}

double checked_load(const Instance& instance, std::vector<std::size_t> retailers) {
  std::ranges::sort(retailers);
  double load = 0;
  for (const std::size_t retailer : retailers) load += instance.retailers[retailer].demand;
  return load;
}

RouteSummary summarise(const Instance& instance, const Route& route) {
  RouteSummary summary;
  const std::size_t depot = instance.retailers.size() + route.depot;
  std::size_t previous = depot;
  for (const std::size_t stop : route.retailers) {
    summary.add(instance.model, instance.retailers[stop]);
    summary.length += reference_distance(instance, previous, stop);
    previous = stop;
  }
  summary.length += reference_distance(instance, previous, depot);
  summary.load = checked_load(instance, route.retailers);
  return summary;
}

PricedRoute price_route(const Model& model, const RouteSummary& route) {
  const double trip_cost = model.dispatch_cost + model.distance_cost * route.length;
  if (model.objective == Objective::distance) {
    return {.length = route.length, .demand = route.demand, .cost = {.transport = trip_cost}};
  }

  if (has_stock_items(model)) return price_items(model, route.items, route.demand, route.length);

  // The Hadley-Whitin iteration.
  const TotalLeadTimeDemand lead_time(model.lead_time_demand, route.retailers, route.lead_time_mean,
                                      route.lead_time_variance);
  const double fixed_cost = trip_cost + (model.order_cost_in_quantity ? model.order_cost : 0);
  double quantity = unlimited;
  double reorder_point = 0;
  double shortage = lead_time.shortage(reorder_point);
  for (int round = 0; round < 10'000; ++round) {
    const double previous = quantity;
    const double cycle_cost = fixed_cost + model.shortage_cost * shortage;
    quantity = std::min(model.vehicle_capacity,                                          // (3)
                        std::sqrt(2 * route.demand * cycle_cost / model.holding_cost));  // (14)
    if (std::abs(quantity - previous) <= 1e-13 * quantity) break;
    const double stockout = model.holding_cost * quantity / (model.shortage_cost * route.demand);
    reorder_point = stockout < 1 ? std::max(0.0, lead_time.exceeded_with(stockout)) : 0;  // (15)
    shortage = lead_time.shortage(reorder_point);                                         // (13)
  }

  const double trips = route.demand / quantity;
  const double mean_stock = quantity / 2 + reorder_point - route.lead_time_mean;
  return {.length = route.length,
          .demand = route.demand,
          .order_quantity = quantity,
          .reorder_point = reorder_point,
          .expected_shortage = shortage,
          .cost = {.transport = trip_cost * trips,  // (16), term by term
                   .ordering = model.order_cost * trips,
                   .holding = model.holding_cost * mean_stock,
                   .shortage = model.shortage_cost * shortage * trips}};
}

}  // namespace clrip
