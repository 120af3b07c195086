#pragma once

#include "engine/algorithms/algorithm.hpp"

namespace clrip {

/// Describes `exact`: branch-and-price from a first solution by `lns` (README.md). Its result
/// has a lower bound, which holds even if the search is stopped early.
Algorithm exact_algorithm();

namespace exact {

/// The bounds divide by the vehicle's capacity, even where it has no effect. So this copy has a
/// finite one above 0, and the same costs.
Instance with_finite_vehicles(Instance instance);

}  // namespace exact
}  // namespace clrip
