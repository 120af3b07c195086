#pragma once

#include <vector>

#include "engine/algorithms/lns/depot_auction.hpp"

namespace clrip::lns {

/// A depot of the set for each retailer: a near one by the estimates of `sets`, and within the
/// capacities as far as it finds a way. The prices need only be rough.
std::vector<std::size_t> allocate(const Instance& instance, const DepotSets& sets,
                                  const PricedDepots& open, const Stop& stop);

/// The same from the depots that the retailers have now. Those whose depot is not in the set go to
/// the nearest, and others move only to make room.
std::vector<std::size_t> reallocate(const Instance& instance, const DepotSets& sets,
                                    const DepotSet& depots, std::span<const std::size_t> homes,
                                    const Stop& stop);

}  // namespace clrip::lns
