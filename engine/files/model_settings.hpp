#pragma once

// Converts between the keys under `model` in a file and the Model struct.

#include <span>

#include "clrip/instance.hpp"
#include "engine/files/assignments.hpp"

namespace clrip {

/// The keys of `model`, in instance files and specs alike.
std::span<const SettingSpec> model_settings();

/// Changes the keys given, and leaves the rest. The instance must already have its depots, since
/// `budget_share` is a share of their opening costs. Throws a located InputError for an unknown
/// key, a bad value, or a key that does not go with the rest of the model.
void apply_model(const Assignments& assignments, Instance& instance);

/// The value of each key that has an effect in this model.
Settings::Values describe_model(const Model& model);

}  // namespace clrip
