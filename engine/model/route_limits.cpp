#include "clrip/detail/route_limits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/model/fleet.hpp"
#include "engine/model/reference_pricing.hpp"

namespace clrip {

RouteLimits::RouteLimits(const Model& model, LimitRule rule) : service_time_(model.service_time) {
  for (const Model& vehicle : vehicle_models(model)) {
    capacity_ = std::max(capacity_, rule(vehicle.route_capacity));
    reach_ = std::max(reach_, rule(vehicle.max_route_length));
  }
}

std::optional<std::string> find_breach(const Model& vehicle, const RouteSummary& route) {
  if (!(route.load <= checked_limit(vehicle.route_capacity))) {
    return fmt::format("has a demand of {:.15g}, above the route capacity of {}", route.load,
                       vehicle.route_capacity);
  }
  const double length = route.length_with_service(vehicle);
  if (length > checked_limit(vehicle.max_route_length)) {
    return fmt::format("has a length of {:.15g}{}, above the max_route_length of {}", length,
                       vehicle.service_time > 0 ? " with its service times" : "",
                       vehicle.max_route_length);
  }
  return std::nullopt;
}

std::optional<PricedRoute> price_with_cheapest(std::span<const Model> vehicles,
                                               const RouteSummary& route) {
  std::optional<PricedRoute> cheapest;
  for (std::size_t type = 0; type < vehicles.size(); ++type) {
    if (find_breach(vehicles[type], route)) continue;
    PricedRoute priced = price_route(vehicles[type], route);
    priced.vehicle = type;
    if (!cheapest || priced.cost.total() < cheapest->cost.total()) cheapest = priced;
  }
  return cheapest;
}

}  // namespace clrip
