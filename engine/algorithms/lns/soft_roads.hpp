#pragma once

#include <vector>

#include "clrip/distances.hpp"
#include "clrip/stop.hpp"

namespace clrip::lns {

/// Where most roads are missing, nearly every change to a plan needs one of them, and a search is
/// stuck. So a cooling first sees *soft* distances: a leg is no longer than the shortest way round,
/// plus a fine. This returns them for each of the `road_fines`, or nothing if the distances obey
/// the triangle inequality nearly everywhere.
std::vector<Distances> soften_roads(const Instance& instance, const Distances& distances,
                                    const Stop& stop);

}  // namespace clrip::lns
