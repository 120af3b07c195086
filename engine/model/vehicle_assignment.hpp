#pragma once

#include <optional>
#include <span>
#include <vector>

namespace clrip {

/// Gives each route a type of vehicle, at the least total cost within the counts. The cost of route
/// r with type t is `costs[r * counts.size() + t]`, and is `unlimited` where t cannot drive r.
///
/// As many routes as possible get a vehicle. If that is not all, the earlier routes go first.
std::vector<std::optional<std::size_t>> assign_vehicles(std::span<const double> costs,
                                                        std::span<const std::size_t> counts);

}  // namespace clrip
