#pragma once

// The loop between the simplex master and the route search.

#include "engine/algorithms/exact/master.hpp"
#include "engine/algorithms/exact/pricing.hpp"

namespace clrip::exact {

/// Solves the master and adds routes in turn, until none is missing or the bound reaches `cutoff`.
/// The bound is valid even after a stop, though it may then be minus infinity.
Relaxation generate_columns(Master& master, Pricing& pricing, const Decisions& decisions,
                            double cutoff, const Stop& stop, const BetweenRounds& between_rounds);

}  // namespace clrip::exact
