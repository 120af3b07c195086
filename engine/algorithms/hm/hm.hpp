#pragma once

#include "engine/algorithms/algorithm.hpp"

namespace clrip {

/// Describes `hm`, the paper's baseline. It runs the construction heuristic `restarts` times, and
/// returns the cheapest solution.
Algorithm hm_algorithm();

}  // namespace clrip
