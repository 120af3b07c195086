#pragma once

#include <optional>
#include <string>

#include "clrip/instance.hpp"
#include "engine/model/limits.hpp"
#include "engine/model/reference_pricing.hpp"

namespace clrip {

/// Whether a route is allowed, as the searches ask it. Every pricer is one of these, so the object
/// that prices a route also says whether it may be driven. No search reads the model's limits
/// itself.
class RouteLimits {
 public:
  explicit RouteLimits(const Model& model) : capacity_(working_limit(model.route_capacity)) {}

  /// Constraint (4). Once this fails, it also fails for every larger demand, so a search may stop
  /// adding retailers.
  [[nodiscard]] bool can_carry(double demand) const { return demand <= capacity_; }

  /// The most demand that may be added to a route which has this much.
  [[nodiscard]] double room_beside(double demand) const { return capacity_ - demand; }

 private:
  double capacity_;
};

/// The same question for the reference evaluator. It forgives a little more rounding than the
/// searches do. Returns what is wrong, in words that follow "route 3".
std::optional<std::string> find_breach(const Model& model, const RouteSummary& route);

}  // namespace clrip
