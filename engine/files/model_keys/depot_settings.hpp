#pragma once

// Converts between the model's keys `force_open` and `force_closed`, and Depot::status.

#include "clrip/instance.hpp"
#include "engine/files/documents/assignments.hpp"

namespace clrip {

/// Whether the key is one of the two.
bool names_depots(std::string_view key);

/// Applies the two keys, where given. Each takes a list of ids, or one text with commas between
/// them, and replaces the depots that it named before. Throws a located InputError for an unknown
/// id, or one that is under both keys.
void apply_forced_depots(const Assignments& assignments, Instance& instance);

/// As `describe_model` has them.
Settings::Values describe_forced_depots(const Instance& instance);

/// The lines under `model` in an instance file; none where no depot is forced.
std::string forced_depots_to_yaml(const Instance& instance);

}  // namespace clrip
