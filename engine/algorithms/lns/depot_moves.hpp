#pragma once

#include <optional>
#include <vector>

#include "engine/algorithms/lns/depot_sets.hpp"

namespace clrip::lns {

/// Closes one depot, or opens one, or does both.
struct DepotMove {
  std::optional<std::size_t> closed;
  std::optional<std::size_t> opened;

  auto operator<=>(const DepotMove&) const = default;
};

struct RatedMove {
  double change = 0;  ///< In the plan's cost.
  DepotMove move;

  auto operator<=>(const RatedMove&) const = default;
};

/// The depot of each retailer. The solution must serve them all.
std::vector<std::size_t> homes_in(const Solution& solution, std::size_t retailers);

/// The moves that might make this plan cheaper, by the estimates of `sets`: each opening, each
/// closing, and the best few swaps of each open depot. They may break the depot rules. Once
/// stopped, it returns none.
std::vector<RatedMove> rate_moves(const DepotSets& sets, const Solution& plan, const Stop& stop);

}  // namespace clrip::lns
