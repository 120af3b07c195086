#pragma once

#include <cstddef>

namespace clrip::exact {

/// A retailer that the routes from one depot may visit.
struct Candidate {
  std::size_t retailer = 0;
  double demand = 0;
  double prize = 0;  ///< With its credit (CostFloor::credit), but without any cut.
  /// The most that it can earn, cuts included, for each unit of its demand. On a route of a given
  /// rate it lowers the floor by at most `demand * (worth - rate)`. Only the inventory objective
  /// has rates.
  double worth = 0;
  double way_out = 0;   ///< No way from the depot to it is shorter.
  double way_home = 0;  ///< Nor is any way back.

  /// No route through it is shorter.
  [[nodiscard]] double round_trip() const { return way_out + way_home; }
};

}  // namespace clrip::exact
