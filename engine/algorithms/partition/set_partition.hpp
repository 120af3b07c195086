#pragma once

#include <limits>
#include <span>

#include "engine/algorithms/partition/column.hpp"
#include "engine/algorithms/search.hpp"

namespace clrip {

struct PartitionLimits {
  double cutoff = 0;  ///< Only a cheaper choice is of interest.
  int nodes = std::numeric_limits<int>::max();
  /// The columns of least reduced cost that the integer program keeps.
  std::size_t columns = std::numeric_limits<std::size_t>::max();
};

struct Partition {
  Solution solution;  ///< Empty where nothing beat the cutoff.
  double cost = unlimited;
  /// Whether no choice among the columns is cheaper than both the cost and the cutoff.
  bool is_proven = false;
};

/// Chooses columns that serve each retailer once within the depots' capacities, with Cbc.
/// Opening costs play no part.
Partition solve_partition(const Instance& instance, std::span<const Column> columns,
                          PartitionLimits limits, const Stop& stop);

}  // namespace clrip
