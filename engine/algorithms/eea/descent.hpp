#pragma once

#include "clrip/operators.hpp"

namespace clrip::eea {

/// The built-in local search. It works on the child's routes, and takes improving moves until there
/// is none: of stops within a route and between two, and of routes between depots.
Operator descent_operator();

}  // namespace clrip::eea
