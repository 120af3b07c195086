#pragma once

// Costs for a search to beat while it has no solution.

#include "clrip/instance.hpp"

namespace clrip {

/// Well above the cost of opening every depot, and serving each retailer alone from the furthest by
/// the dearest vehicle. Limits or a distance matrix can still force every solution above it.
double likely_ceiling(const Instance& instance);

/// Above the cost of every solution, and often far above.
double sure_ceiling(const Instance& instance);

}  // namespace clrip
