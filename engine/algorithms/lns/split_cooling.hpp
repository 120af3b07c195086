#pragma once

#include "engine/algorithms/lns/search_context.hpp"

namespace clrip::lns {

/// Into how many parts a cooling of this solution can be split: 1, 2, 4 and so on.
std::size_t parts_for(const Instance& instance, const Solution& solution);

/// Makes the cooling a part of a feasible solution whose other routes stay as they are. It may use
/// what those leave of each limit.
void make_part_beside(const SearchContext& context, Solution rest, Cooling& part);

/// One cooling that several threads can share, which ends at this share of the budget. It goes in
/// stretches. For each, the routes are divided afresh into regions, which are annealed apart. The
/// start must be feasible, and is returned if nothing better is found.
Candidate cool_in_parts(SearchContext& context, const Candidate& start, double heat, double until);

}  // namespace clrip::lns
