#pragma once

#include <vector>

#include "engine/algorithms/lns/depot_auction.hpp"

namespace clrip::lns {

/// A depot of the set for each retailer: a near one by the estimates of `sets`, and within the
/// capacities as far as it finds a way. The prices need only be rough.
std::vector<std::size_t> allocate(const Instance& instance, const DepotSets& sets,
                                  const PricedDepots& open, const Stop& stop);

}  // namespace clrip::lns
