#pragma once

#include "engine/algorithms/lns/search_context.hpp"

namespace clrip::lns {

/// Opens, closes and swaps the plan's depots, one move at a time. Each move is judged by a short
/// cooling of the routes around it, so it costs the same on a plan of any size. It ends at this
/// share of the budget, or sooner if no move pays. The result is no dearer than the plan.
Candidate relocate(SearchContext& context, Candidate plan, double until);

}  // namespace clrip::lns
