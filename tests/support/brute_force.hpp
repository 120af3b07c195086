#pragma once

#include "clrip/instance.hpp"
#include "clrip/solution.hpp"

namespace clrip::test {

/// By the reference evaluator. It is unlimited where the route is above its capacity.
double cost_of_route(const Instance& instance, const Route& route);

/// The optimum over every order of every route, partition and set of depots, by the reference
/// evaluator. For up to about eight retailers. It is unlimited where no solution is feasible.
double brute_force_optimum(const Instance& instance);

/// The same for at most seven retailers, but it also heeds counts and `max_routes`. At most
/// `max_moved` of the start's retailers get another depot.
double enumerated_optimum(const Instance& instance, const Solution& start = {},
                          std::size_t max_moved = 0);

}  // namespace clrip::test
