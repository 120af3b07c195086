#pragma once

#include "engine/algorithms/lns/search_context.hpp"

namespace clrip::lns {

/// Picks the best partition among the routes that the coolings have seen, for the depots of
/// these feasible candidates. It takes them two at a time, for as long as the search can finish.
/// Returns what it finds below the best cost so far, within this share of the budget.
std::vector<Candidate> recombine(SearchContext& context, std::span<const Candidate> leaders,
                                 double share);

}  // namespace clrip::lns
