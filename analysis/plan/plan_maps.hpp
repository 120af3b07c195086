#pragma once

// A solution on a map. The instance must have positions.

#include <string>

#include "clrip/solve.hpp"

namespace clrip {

/// One page that loads nothing: a map to pan and zoom, and the plan's tables beside it.
std::string plan_to_html(const Instance& instance, const Outcome& outcome);

/// A point for each site and a line for each route, with their figures as properties. On a plane
/// the coordinates are x and y as they are.
std::string plan_to_geojson(const Instance& instance, const Outcome& outcome);

}  // namespace clrip
