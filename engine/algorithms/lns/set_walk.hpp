#pragma once

#include "clrip/random.hpp"
#include "engine/algorithms/lns/budget.hpp"
#include "engine/algorithms/lns/depot_sets.hpp"

namespace clrip::lns {

/// Anneals over sets of depots by their estimates, which must weigh the capacities, and returns the
/// best sets first. Where capacities are tight, the good sets only just hold the demand and lie far
/// apart, so a step closes and opens several depots. It takes up to this share of the budget.
std::vector<RatedSet> walk_over_sets(const Instance& instance, const DepotSets& sets,
                                     const DepotSet& start, Budget& budget, double share,
                                     Random& random);

}  // namespace clrip::lns
