#include "engine/model/cost_ceiling.hpp"

#include <algorithm>
#include <cmath>

#include "clrip/detail/cycle_cost.hpp"
#include "clrip/detail/route_limits.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/roads.hpp"

namespace clrip {
namespace {

/// The opening costs of all depots, on top of what the routes cost, with a wide margin.
double ceiling_over(double routes, const Instance& instance) {
  double cost = routes;
  for (const Depot& depot : instance.depots) cost += depot.opening_cost;
  return cost > 0 ? 4 * cost : 1;
}

/// `dearest_route` under a model that has stock items. No route makes more trips than one without
/// length or shortages would. Its cycle stock costs at most what its trips and shortages do, and no
/// promise puts R forty standard deviations above the mean.
double dearest_route_of_items(const Model& vehicle, const RouteSummary& most) {
  double holding = 0;
  double cycle = CycleCost(vehicle).trip_cost(most.length);
  double safety = 0;
  for (const auto& [item, stop] : most.items) {
    const ProductTerms terms = terms_of(vehicle, item.product);
    const double shortage = item.mean + std::sqrt(item.variance);
    holding += terms.holding_cost * item.demand;
    cycle += terms.shortage_cost * shortage;
    safety += terms.holding_cost * (4 * shortage + 40 * std::sqrt(item.variance));
  }
  const double trips =
      std::max(most.demand / vehicle.vehicle_capacity,
               std::sqrt(holding / (2 * CycleCost(vehicle).trip_cost_in_quantity(0))));
  return 2 * cycle * trips + safety;
}

/// No route costs more with this vehicle, if it has at most this length, demand and lead-time
/// demand. R minimises the cost for its Q, so R = 0 is no cheaper, and B is then at most the mean
/// plus a standard deviation. Equation (14) bounds Q from both sides.
double dearest_route(const Model& vehicle, const RouteSummary& most) {
  const double trip = vehicle.dispatch_cost + vehicle.distance_cost * most.length;
  if (vehicle.objective == Objective::distance) return trip;
  if (has_stock_items(vehicle)) return dearest_route_of_items(vehicle, most);
  const double shortage = most.lead_time_mean + std::sqrt(most.lead_time_variance);
  const double cycle = trip + vehicle.order_cost + vehicle.shortage_cost * shortage;
  const CycleCost costs(vehicle);
  return cycle * most.demand / costs.quantity_at(most.demand, costs.trip_cost_in_quantity(0)) +
         vehicle.holding_cost * costs.quantity_at(most.demand, cycle) / 2;
}

}  // namespace

double likely_ceiling(const Instance& instance) {
  const std::vector<Model> vehicles = vehicle_models(instance.model);
  const double longest_route = RouteLimits(instance.model, outer_limit).reach();
  double routes = 0;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
    RouteSummary alone;
    alone.add(instance.model, instance.retailers[i]);
    for (std::size_t home = instance.retailers.size(); home < node_count(instance); ++home) {
      alone.length = std::max(alone.length, reference_distance(instance, home, i) +
                                                reference_distance(instance, i, home));
    }
    alone.length = std::min(alone.length, longest_route);
    double dearest = 0;
    for (const Model& vehicle : vehicles)
      dearest = std::max(dearest, std::abs(price_route(vehicle, alone).cost.total()));
    routes += dearest;
  }
  return ceiling_over(routes, instance);
}

double sure_ceiling(const Instance& instance) {
  RouteSummary most;
  for (const Retailer& retailer : instance.retailers) most.add(instance.model, retailer);
  most.length =
      std::min(most_route_length(instance), RouteLimits(instance.model, outer_limit).reach());
  double dearest = 0;
  for (const Model& vehicle : vehicle_models(instance.model))
    dearest = std::max(dearest, dearest_route(vehicle, most));
  return ceiling_over(static_cast<double>(most.retailers) * dearest, instance);
}

}  // namespace clrip
