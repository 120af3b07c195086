#include "engine/model/route_limits.hpp"

#include <fmt/core.h>

namespace clrip {

std::optional<std::string> find_breach(const Model& model, const RouteSummary& route) {
  if (route.demand <= checked_limit(model.route_capacity)) return std::nullopt;
  return fmt::format("has a demand of {:.12g}, above the route capacity of {}", route.demand,
                     model.route_capacity);
}

}  // namespace clrip
