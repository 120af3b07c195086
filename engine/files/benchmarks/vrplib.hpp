#pragma once

// VRPLIB's files for the capacitated vehicle routing problem, which follow TSPLIB's format.

#include <optional>
#include <string>

#include "clrip/instance.hpp"
#include "engine/files/reading.hpp"
#include "engine/support/location.hpp"

namespace clrip {

/// Reads an instance as free depots D1, D2, ... and the retailers R1, R2, ... in the order of their
/// numbers. Throws a located InputError, also for a key that would change the problem.
Instance parse_vrplib(const std::string& text, const Location& source, Reading& reading);

/// What the instance has that a `.vrp` file and its `.sol` cannot say, if anything.
std::optional<std::string> find_beyond_vrplib(const Instance& instance);

/// The instance must have nothing beyond VRPLIB. The depot is node 1.
std::string instance_to_vrplib(const Instance& instance);

}  // namespace clrip
