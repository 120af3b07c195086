#pragma once

#include <span>

#include "clrip/instance.hpp"
#include "engine/files/assignments.hpp"

namespace clrip {

/// The keys of `model`, in instance files and specs alike.
std::span<const SettingSpec> model_settings();

/// Changes the keys given and leaves the rest. The depots must be in place, for `budget_share`.
void apply_model(const Assignments& assignments, Instance& instance);

/// The value of each key that has an effect in this model.
Settings::Values describe_model(const Model& model);

}  // namespace clrip
