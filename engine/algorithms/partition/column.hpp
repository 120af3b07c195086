#pragma once

#include <cmath>

#include "clrip/solution.hpp"
#include "engine/algorithms/partition/distinct_routes.hpp"

namespace clrip {

/// A route as a column of a set-partitioning problem.
struct Column {
  Route route;
  double cost = 0;
  /// The type of vehicle that has this cost. It is 0 in all columns unless the types have counts.
  std::size_t vehicle = 0;

  /// Takes the other order if it is cheaper by more than a route and its reverse may differ.
  bool absorb(const Column& other) {
    if (other.cost >= cost - 1e-13 * std::abs(cost)) return false;
    *this = other;
    return true;
  }
};

using ColumnSet = DistinctRoutes<Column>;

}  // namespace clrip
