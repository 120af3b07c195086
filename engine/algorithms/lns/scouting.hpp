#pragma once

#include "engine/algorithms/lns/search_context.hpp"

namespace clrip::lns {

/// Gives many promising sets of depots a short cooling each, and returns them. The list is empty
/// if no affordable set was found that holds the demand.
std::vector<Candidate> scout(SearchContext& context);

}  // namespace clrip::lns
