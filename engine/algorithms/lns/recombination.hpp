#pragma once

#include "engine/algorithms/lns/workshop.hpp"

namespace clrip::lns {

/// Lets Cbc pick the best partition among the routes that the coolings have seen, for the depots of
/// these feasible candidates. It takes them two at a time, for as long as Cbc can finish. Returns
/// what it finds below the best cost so far, within this share of the budget.
std::vector<Candidate> recombine(Workshop& workshop, std::span<const Candidate> leaders,
                                 double share);

}  // namespace clrip::lns
