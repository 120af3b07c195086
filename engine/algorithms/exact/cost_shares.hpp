#pragma once

#include <span>

#include "clrip/distances.hpp"
#include "engine/algorithms/partition/column.hpp"

namespace clrip::exact {

/// What one retailer pays towards a solution.
struct CostShare {
  double of_route = 0;
  double of_depot = 0;
};

/// Divides a solution's cost among its retailers, as a first guess at their prizes. A route's cost
/// goes by what a trip to each alone would cost. A depot's goes by how much further each is from
/// the next depot, since a retailer on the border would sooner leave than pay.
std::vector<CostShare> share_costs(const Instance& instance, const Distances& distances,
                                   std::span<const Column> solution);

}  // namespace clrip::exact
