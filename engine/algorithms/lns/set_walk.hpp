#pragma once

#include "engine/algorithms/lns/budget.hpp"
#include "engine/algorithms/lns/depot_sets.hpp"
#include "engine/support/random.hpp"

namespace clrip::lns {

/// Anneals over sets of depots by their estimates, and returns the best that it met, the best
/// first.
///
/// Where capacities are tight, the good sets are those that only just hold the demand. They lie far
/// apart, since one large depot stands for several small ones. So a step here closes a few depots
/// and opens as many as it takes to hold the demand again. `start` must suffice and be affordable.
/// The walk ends at the share `until` of the budget at the latest.
std::vector<RatedSet> walk_over_sets(DepotSets& sets, std::size_t depot_count,
                                     const DepotSet& start, const Budget& budget, double until,
                                     Random& random);

}  // namespace clrip::lns
