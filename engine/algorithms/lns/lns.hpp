#pragma once

#include "engine/algorithms/algorithm.hpp"

namespace clrip {

/// Large neighbourhood search, the default solver. README.md has the method, and the files here
/// go from the outside in: race, scouting, depot_sets, annealer, ruin and recreate, routing.
Algorithm lns_algorithm();

}  // namespace clrip
