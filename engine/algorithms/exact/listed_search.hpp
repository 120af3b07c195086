#pragma once

// Branch-and-bound over a list of routes, which closes the gap that the master leaves.

#include <functional>

#include "engine/algorithms/exact/listed_program.hpp"

namespace clrip::exact {

/// Searches the choices of listed routes that serve each retailer once within the depots'
/// capacities. It passes choices to `offer`, which must check them, and which must bring `ceiling`
/// down to the cost of any feasible one. Returns true once it has proven that no other feasible
/// choice costs less than the ceiling, and false if it was stopped. `between_splits` may lower the
/// ceiling too.
bool search_listed(const Instance& instance, const ListedRoutes& listed,
                   const std::function<double()>& ceiling,
                   const std::function<void(Solution)>& offer, const Stop& stop,
                   const std::function<void()>& between_splits);

}  // namespace clrip::exact
