#pragma once

// The integer program that picks a whole solution out of a pool of routes.

#include <span>

#include "clrip/algorithm.hpp"
#include "engine/algorithms/partition/column.hpp"
#include "engine/model/start.hpp"

namespace clrip {

struct PartitionLimits {
  double cutoff = 0;                 ///< Only a cheaper choice is of interest.
  double pivots = unlimited;         ///< Of the simplex method, over the whole search.
  const Origins* origins = nullptr;  ///< If given, the choice keeps to its limit on moves.
};

/// The routes that `solve_partition` chose, and what they cost.
struct Partition {
  Solution solution;  ///< Empty where nothing beat the cutoff.
  double cost = unlimited;
  /// Whether the search came to its end.
  bool is_finished = false;
};

/// Chooses columns that serve each retailer once within the side rows. Each must cost what the
/// evaluator says, without its depot. Throws std::runtime_error if Clp fails.
Partition solve_partition(const Instance& instance, std::span<const Column> columns,
                          PartitionLimits limits, const Stop& stop);

}  // namespace clrip
