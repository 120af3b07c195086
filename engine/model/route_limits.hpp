#pragma once

#include <optional>
#include <span>
#include <string>

#include "clrip/instance.hpp"
#include "engine/model/limits.hpp"
#include "engine/model/reference_pricing.hpp"

namespace clrip {

/// Whether a route is allowed, as the searches ask it. Every pricer is one of these, so the object
/// that prices a route also says whether it may be driven. No search reads the model's limits
/// itself. Under a fleet, each limit is the widest of any type.
class RouteLimits {
 public:
  explicit RouteLimits(const Model& model, LimitRule rule = working_limit);

  /// Constraint (4). Once this fails, it also fails for every larger demand, so a search may stop
  /// adding retailers.
  [[nodiscard]] bool can_carry(double demand) const { return demand <= capacity_; }

  /// The most demand that may be added to a route which has this much.
  [[nodiscard]] double room_beside(double demand) const { return capacity_ - demand; }

  /// The longest route, which may be `unlimited`.
  [[nodiscard]] double reach() const { return reach_; }

  [[nodiscard]] bool can_drive(double demand, double length) const {
    return can_carry(demand) && length <= reach_;
  }

 private:
  double capacity_ = 0;
  double reach_ = 0;
};

/// The same question for the reference evaluator, about one of the `vehicle_models`. It forgives a
/// little more rounding than the searches do. Returns what is wrong, in words that follow
/// "route 3".
std::optional<std::string> find_breach(const Model& vehicle, const RouteSummary& route);

/// Prices the route with the cheapest of the `vehicle_models` that can drive it, which is the first
/// of those that tie. Returns nothing if none can.
std::optional<PricedRoute> price_with_cheapest(std::span<const Model> vehicles,
                                               const RouteSummary& route);

}  // namespace clrip
