#pragma once

#include <string>

#include "clrip/solve.hpp"

namespace clrip {

/// A point for each site and a line for each route, with their figures as properties. The instance
/// must have positions. The coordinates are in the system that the sites came in.
std::string plan_to_geojson(const Instance& instance, const Outcome& outcome);

}  // namespace clrip
