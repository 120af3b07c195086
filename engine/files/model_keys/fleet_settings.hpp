#pragma once

// Converts between the keys under `model.fleet` and Model::fleet.

#include <span>

#include "clrip/instance.hpp"
#include "engine/files/documents/assignments.hpp"

namespace clrip {

inline constexpr std::size_t max_vehicle_types = 100;

/// The keys of one vehicle type.
std::span<const SettingSpec> vehicle_settings();

/// Whether the dotted key is `fleet`, or lies below it.
bool is_fleet_key(std::string_view key);

/// Applies those of the assignments, in order. `fleet.van.dispatch_cost` changes the type `van`,
/// and adds it if it is new. `fleet.van: none` takes it away, and `fleet: none` takes all away.
/// A type may have own numbers of these names. Throws a located InputError.
void apply_fleet(const Assignments& assignments, const std::vector<std::string>& own_names,
                 Model& model);

/// As `describe_model` has them.
Settings::Values describe_fleet(const Model& model);

/// The lines under `model` in an instance file; none without a fleet. They have the own numbers of
/// these names.
std::string fleet_to_yaml(const Model& model, std::span<const std::string> own_names);

}  // namespace clrip
