#pragma once

#include "engine/algorithms/algorithm.hpp"

namespace clrip {

/// Large neighbourhood search, the default solver. docs/lns.md has the method, and the files here
/// go from the outside in: race, scouting, depot_sets, annealer, ruin and recreate, routing.
Algorithm lns_algorithm();

/// A warning if the algorithm is `lns`, and its time limit ended it before its routes had settled.
std::vector<std::string> find_haste(const Algorithm& algorithm, const Instance& instance,
                                    const Settings& settings, const Outcome& outcome);

}  // namespace clrip
