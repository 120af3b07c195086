#pragma once

#include <span>

#include "engine/algorithms/lns/depot_ledger.hpp"

namespace clrip::lns {

/// Where a cooling stands after a round of iterations.
struct Round {
  double progress = 0;     ///< From 0 to 1.
  double pace = 0;         ///< The progress that a round makes.
  bool is_urgent = false;  ///< Whether finding a feasible solution comes first.
};

/// Raises the penalty of each of the depots that is overloaded, and lowers the others. A depot is
/// then overloaded for a share of the time, which falls as the cooling goes on. A search that is
/// always feasible could hardly move between depots that are full to the last unit.
void adjust_penalties(DepotLedger& ledger, std::span<const std::size_t> depots,
                      double first_penalty, Round round);

}  // namespace clrip::lns
