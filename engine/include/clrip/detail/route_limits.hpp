#pragma once

#include "clrip/detail/limits.hpp"
#include "clrip/instance.hpp"

namespace clrip {

/// Whether a route is allowed, as the searches ask it. Every pricer is one of these, so the object
/// that prices a route also says whether it may be driven. No search reads the model's limits
/// itself. Under a fleet, each limit is the widest of any type.
class RouteLimits {
 public:
  /// Whether the pricer's `cost` is `unlimited` for a route that is too long.
  static constexpr bool refuses_long_routes = false;

  explicit RouteLimits(const Model& model, LimitRule rule = working_limit);

  /// Constraint (4). Once this fails, it also fails for every larger demand, so a search may stop
  /// adding retailers.
  [[nodiscard]] bool can_carry(double demand) const { return demand <= capacity_; }

  /// The most demand that may be added to a route which has this much.
  [[nodiscard]] double room_beside(double demand) const { return capacity_ - demand; }

  /// The longest route, which may be `unlimited`.
  [[nodiscard]] double reach() const { return reach_; }

  /// What a route uses up of that: its length, and the service time of its stops.
  [[nodiscard]] double with_service(double length, std::size_t stops) const {
    return length + service_time_ * static_cast<double>(stops);
  }

  /// Under a service time, pass the length `with_service`.
  [[nodiscard]] bool can_drive(double demand, double length) const {
    return can_carry(demand) && length <= reach_;
  }

 private:
  double capacity_ = 0;
  double reach_ = 0;
  double service_time_ = 0;
};

}  // namespace clrip
