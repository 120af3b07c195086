#pragma once

// A fleet is handled as one plain model for each type of vehicle, so nothing else needs to know
// which keys a type may set.

#include <array>
#include <optional>
#include <vector>

#include "clrip/detail/fleet_pricer.hpp"
#include "clrip/instance.hpp"

namespace clrip {

/// A number of the model that a vehicle type may replace.
struct VehicleKey {
  const char* name;
  std::optional<double> VehicleType::*of_type;
  double Model::*of_model;
};

inline constexpr std::array<VehicleKey, 5> vehicle_keys = {{
    {"vehicle_capacity", &VehicleType::vehicle_capacity, &Model::vehicle_capacity},
    {"route_capacity", &VehicleType::route_capacity, &Model::route_capacity},
    {"dispatch_cost", &VehicleType::dispatch_cost, &Model::dispatch_cost},
    {"distance_cost", &VehicleType::distance_cost, &Model::distance_cost},
    {"max_route_length", &VehicleType::max_route_length, &Model::max_route_length},
}};

/// Whether some vehicle has a limit on a route's length.
bool limits_length(const Model& model);

}  // namespace clrip
