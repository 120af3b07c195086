#pragma once

// The limits on how many routes there may be: in all, at a depot, and with a type of vehicle.

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip {

/// The value of a count that sets no limit.
inline constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

/// One such limit. With neither a depot nor a vehicle, it is the model's `max_routes`.
struct Quota {
  std::size_t limit = 0;
  std::optional<std::size_t> depot = std::nullopt;
  std::optional<std::size_t> vehicle = std::nullopt;

  /// Whether a route from this depot, with this type of vehicle, counts towards the limit.
  [[nodiscard]] bool counts(std::size_t route_depot, std::size_t route_vehicle) const {
    return depot.value_or(route_depot) == route_depot &&
           vehicle.value_or(route_vehicle) == route_vehicle;
  }
};

/// Only those that could bind. No solution has more routes than retailers.
std::vector<Quota> quotas_of(const Instance& instance);

bool has_quotas(const Instance& instance);

/// For each of the `vehicle_models`, how many there are; `any_number` where that cannot bind.
std::vector<std::size_t> vehicle_counts(const Instance& instance);

/// Whether any of those is limited.
bool counts_vehicles(const Instance& instance);

/// Gives each route a type of vehicle, at the least total cost within the counts. The cost of route
/// r with type t is `costs[r * counts.size() + t]`, and is `unlimited` where t cannot drive r.
///
/// As many routes as possible get a vehicle. If that is not all, the earlier routes go first.
std::vector<std::optional<std::size_t>> assign_vehicles(std::span<const double> costs,
                                                        std::span<const std::size_t> counts);

}  // namespace clrip
