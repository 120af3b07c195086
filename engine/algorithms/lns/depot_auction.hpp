#pragma once

#include <vector>

#include "clrip/stop.hpp"
#include "engine/algorithms/lns/depot_sets.hpp"
#include "engine/algorithms/lns/neighbours.hpp"

namespace clrip::lns {

/// Open depots, and for each what a unit of its capacity is worth.
struct PricedDepots {
  DepotSet depots;
  std::vector<double> prices;
  double unfilled = 0;  ///< The room that each was meant to have left.
};

/// Chooses among hundreds of depots with capacities at once, by the estimates of `sets`. The set
/// may break the depot rules, and if stopped it may not hold the demand.
///
/// Groups of near retailers offer a payment for being served. Each depot takes the offers that gain
/// it most, and those that then cover their costs best open until the demand is held. A group that
/// nobody takes raises its offer, and one that several take lowers it. That is Lagrangian
/// relaxation. The depots that are open most of the time are then fixed, a few at a time.
///
/// `looseness` multiplies the room that is left in each depot.
PricedDepots auction_depots(const Instance& instance, const DepotSets& sets,
                            const Neighbours& neighbours, double looseness, const Stop& stop);

}  // namespace clrip::lns
