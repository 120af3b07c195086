#pragma once

#include <cmath>

#include "clrip/instance.hpp"

namespace clrip {

/// Repeats `trips = next(trips)` until that changes by less than this share.
///
/// Where a promise starts to bind at a reorder point of 0, `next` jumps, and the iteration would
/// swing for ever. The cheapest number of trips is then at the jump, and bisection finds it.
double settle_trips(double trips, double tolerance, const auto& next) {
  double low = 0;
  double high = unlimited;
  int turns = 0;
  bool rose = false;
  for (int round = 0; round < 10'000; ++round) {
    const double wanted = next(trips);
    if (std::abs(wanted - trips) <= tolerance * wanted) return wanted;
    const bool rises = wanted > trips;
    (rises ? low : high) = trips;
    turns += round > 0 && rises != rose ? 1 : 0;
    rose = rises;
    trips = turns < 2 ? wanted : (low + high) / 2;
    if (turns >= 2 && high - low <= 1e-14 * high) break;
  }
  return trips;
}

}  // namespace clrip
