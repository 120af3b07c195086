#pragma once

#include "engine/algorithms/algorithm.hpp"

namespace clrip {

/// Describes `exact`: branch-and-price from a first solution by `lns` (docs/exact.md). Its result
/// has a lower bound, which holds even if the search is stopped early.
Algorithm exact_algorithm();

}  // namespace clrip
