#pragma once

// Branch-and-bound over a list of routes. It closes the gap that the master of `exact` leaves,
// and picks the best of the routes that `lns` has seen.

#include <functional>

#include "engine/algorithms/partition/listed_program.hpp"

namespace clrip {

/// Searches the choices of listed routes that serve each retailer once within the side
/// rows. It passes choices to `offer`, which must check them, and which must bring `ceiling`
/// down to the cost of any feasible one. Returns true once
/// it has proven that no other feasible choice costs less than the ceiling, and false if the budget
/// ran out. `between_splits` may lower the ceiling too.
bool search_listed(const Instance& instance, const ListedRoutes& listed,
                   const std::function<double()>& ceiling,
                   const std::function<void(Solution)>& offer, PivotBudget& budget,
                   const std::function<void()>& between_splits);

}  // namespace clrip
