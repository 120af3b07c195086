#pragma once

// Looks for data that is valid, but probably not what its author meant.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip {

/// A sentence for each doubt about the sites' positions: a site at 0, 0, swapped or sign-flipped
/// coordinates, a site far from all others, or a matrix that does not go with them.
std::vector<std::string> find_implausible(const Instance& instance);

/// A sentence, if the sites' x and y look like degrees on the Earth.
std::optional<std::string> find_degrees_on_a_plane(const Instance& instance);

/// Whether the matrix is some thousand times the great circles between the instance's sites.
bool seems_in_metres(const Instance& instance, std::span<const double> matrix);

}  // namespace clrip
