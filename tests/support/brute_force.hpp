#pragma once

#include "clrip/instance.hpp"

namespace clrip::test {

/// The optimum over every order of every route, partition and set of depots, by the reference
/// evaluator. For up to about eight retailers. It is unlimited where no solution is feasible.
double brute_force_optimum(const Instance& instance);

}  // namespace clrip::test
