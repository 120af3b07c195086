#pragma once

#include "engine/algorithms/lns/depot_moves.hpp"
#include "engine/algorithms/lns/search_context.hpp"

namespace clrip::lns {

/// A move, and the region of a plan on which to try it. The rest of the plan stays as it is.
struct DepotTrial {
  DepotMove move;
  std::vector<bool> is_in_region = {};  ///< For each route of the plan.
  std::size_t retailers = 0;            ///< On those routes.
  bool reaches_far = false;  ///< Whether the room for a closed depot's retailers lies further off.
  Cooling moved = {};        ///< The region after the move.
  Cooling unmoved = {};      ///< The region as it is.
};

/// Returns nothing if the rules or the capacities do not allow the move, or if it changes nothing.
/// A trial that reaches far takes long, so the caller must allow it. The plan must be feasible.
std::optional<DepotTrial> prepare_trial(SearchContext& context, const Candidate& plan,
                                        const DepotMove& move, bool may_reach_far);

/// The plan's routes that are not marked.
Solution routes_outside(const Solution& plan, const std::vector<bool>& is_in_region);

}  // namespace clrip::lns
