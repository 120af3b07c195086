#pragma once

// The loop between the rough master and the route search, which bounds large instances.

#include "engine/algorithms/exact/pricing.hpp"

namespace clrip::exact {

struct Ascent {
  double bound = -unlimited;    ///< On all solutions.
  std::vector<Column> columns;  ///< A good start for the simplex master.
};

/// Raises a lower bound until it is near that of the linear relaxation, or until stopped. `start`
/// must be a feasible solution.
Ascent ascend(const Instance& instance, Pricing& pricing, const SearchResult& start,
              const Stop& stop, const BetweenRounds& between_rounds);

}  // namespace clrip::exact
