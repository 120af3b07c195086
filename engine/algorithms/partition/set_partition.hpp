#pragma once

// The integer program that picks a whole solution out of a pool of routes.

#include <limits>
#include <span>

#include "clrip/algorithm.hpp"
#include "engine/algorithms/partition/column.hpp"
#include "engine/model/start.hpp"

namespace clrip {

struct PartitionLimits {
  double cutoff = 0;          ///< Only a cheaper choice is of interest.
  double pivots = unlimited;  ///< Of the simplex method, over the whole search.
  /// The most columns that the integer program may have. It keeps those of least reduced cost.
  std::size_t columns = std::numeric_limits<std::size_t>::max();
  const Origins* origins = nullptr;  ///< If given, the choice keeps to its limit on moves.
};

/// The routes that `solve_partition` chose, and what they cost.
struct Partition {
  Solution solution;  ///< Empty where nothing beat the cutoff.
  double cost = unlimited;
  /// Whether Cbc searched to its end. That is no proof, since it rests on Cbc's tolerances.
  bool is_finished = false;
};

/// Chooses columns that serve each retailer once within the capacities and quotas, with Cbc. The
/// program knows nothing of opening costs or the budget; a choice that `evaluate` then refuses is
/// returned as empty and unfinished. Throws std::runtime_error if COIN-OR fails.
Partition solve_partition(const Instance& instance, std::span<const Column> columns,
                          PartitionLimits limits, const Stop& stop);

}  // namespace clrip
