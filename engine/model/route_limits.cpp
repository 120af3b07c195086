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

std::vector<std::string> breaches_of(const Model& vehicle, const RouteSummary& route) {
  std::vector<std::string> breaches;
  if (!(route.load <= checked_limit(vehicle.route_capacity))) {
    breaches.push_back(
        fmt::format("has a demand of {:.15g}, above the route capacity of {} by {:.6g}", route.load,
                    vehicle.route_capacity, route.load - vehicle.route_capacity));
  }
  const double length = route.length_with_service(vehicle);
  if (length > checked_limit(vehicle.max_route_length)) {
    breaches.push_back(
        fmt::format("has a length of {:.15g}{}, above the max_route_length of {} by {:.6g}", length,
                    vehicle.service_time > 0 ? " with its service times" : "",
                    vehicle.max_route_length, length - vehicle.max_route_length));
  }
  return breaches;
}

}  // namespace clrip
