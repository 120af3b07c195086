#pragma once

// Converts between the keys under `model` in a file and the Model struct.

#include <span>

#include "clrip/instance.hpp"
#include "engine/files/documents/assignments.hpp"

namespace clrip {

/// The keys of `model`, in instance files and specs alike. Below some, such as `fleet`, come the
/// user's own names.
std::span<const SettingSpec> model_settings();

/// Whether the dotted key is one of those, or lies below one.
bool is_model_key(std::string_view key);

/// Changes the keys given, and leaves the rest. The instance must already have its depots, since
/// some keys refer to them. Throws a located InputError for an unknown key, a bad value, or a key
/// that does not go with the rest of the model. A vehicle may have the own numbers that the model's
/// formulas name, or the `other_formulas` of the same file or study.
void apply_model(const Assignments& assignments, Instance& instance,
                 const Assignments& other_formulas = {});

/// The value of each key that has an effect in this instance. `fleet` has the names of the types,
/// and `fleet.van.dispatch_cost` and its like have what a type sets.
Settings::Values describe_model(const Instance& instance);

/// `apply_model` only checks `demand_scale`, since a later value must replace an earlier one. Pass
/// the last one to `with_demand_scaled` once the model is final.
double demand_scale_in(const Assignments& assignments, double fallback = 1);
Instance with_demand_scaled(Instance instance, double scale);

}  // namespace clrip
