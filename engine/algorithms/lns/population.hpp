#pragma once

#include "engine/algorithms/lns/search_context.hpp"

namespace clrip::lns {

/// The `count` routes of `donor` that pass nearest to a retailer, and what is left of `host`
/// without their stops. A route of `host` that loses most of its stops goes altogether, so some
/// retailers may be unserved.
Solution graft(const Solution& host, const Solution& donor, std::size_t centre, std::size_t count,
               const Instance& instance, const Distances& distances);

/// Breeds feasible solutions until this share of the budget is used, and returns the best. A child
/// takes a region's routes from one parent and the rest from another, and then gets a short, cool
/// cooling. Needs a feasible
/// founder.
Candidate breed(SearchContext& context, std::vector<Candidate> founders, double until);

}  // namespace clrip::lns
