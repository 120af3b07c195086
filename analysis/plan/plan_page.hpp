#pragma once

// A solution on a map. The instance must have positions.

#include <string>

#include "clrip/solve.hpp"

namespace clrip {

/// One page that loads nothing: a map to pan and zoom, and the plan's tables beside it.
std::string plan_to_html(const Instance& instance, const Outcome& outcome);

}  // namespace clrip
