#include "engine/model/reference_pricing.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"
#include "engine/model/standard_demand.hpp"

namespace clrip {
namespace {

/// X, a route's demand during lead time.
class RouteLeadTimeDemand {
 public:
  RouteLeadTimeDemand(const LeadTimeDemand& each, const RouteSummary& route)
      : standard_(is_uniform(each) ? route.retailers : StandardDemand::normal),
        mean_(route.lead_time_mean),
        scale_(is_uniform(each) ? each.max - each.min : std::sqrt(route.lead_time_variance)) {}

  [[nodiscard]] double exceeded_with(double probability) const {
    return mean_ + scale_ * standard_.exceeded_with(probability);
  }

  [[nodiscard]] double shortage(double reorder_point) const {
    if (scale_ == 0) return std::max(mean_ - reorder_point, 0.0);
    return scale_ * standard_.shortage((reorder_point - mean_) / scale_);
  }

 private:
  static bool is_uniform(const LeadTimeDemand& each) {
    return each.distribution == Distribution::uniform;
  }

  StandardDemand standard_;
  double mean_;
  double scale_;
};

}  // namespace

void RouteSummary::add(const Model& model, const Retailer& retailer) {
  const LeadTimeDemand& each = model.lead_time_demand;
  demand += retailer.demand;
  load = demand;
  ++retailers;
  if (each.distribution == Distribution::uniform) {
    lead_time_mean += (each.min + each.max) / 2;
    lead_time_variance += (each.max - each.min) * (each.max - each.min) / 12;
  } else {
    const double sd = retailer.lead_time_sd.value_or(each.sd);
    lead_time_mean += retailer.lead_time_mean.value_or(each.mean);
    lead_time_variance += sd * sd;
  }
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

  // The Hadley-Whitin iteration.
  const RouteLeadTimeDemand lead_time(model.lead_time_demand, route);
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
