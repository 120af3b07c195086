#pragma once

#include <span>

#include "clrip/solution.hpp"
#include "clrip/stop.hpp"
#include "engine/algorithms/lns/neighbours.hpp"

namespace clrip::lns {

/// Clarke and Wright's savings method, with each retailer at its depot in `homes`. It starts with a
/// route for each, and joins two routes at their ends wherever the pricer finds that cheaper. The
/// pairs that save most length go first. If stopped, it leaves more routes.
Solution join_by_savings(const Instance& instance, const Distances& distances,
                         const Neighbours& neighbours, std::span<const std::size_t> homes,
                         const Stop& stop);

}  // namespace clrip::lns
