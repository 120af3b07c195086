#pragma once

#include <functional>

#include "clrip/algorithm.hpp"

namespace clrip::exact {

/// Looks for a better solution than the search's own. It is told how many paths have been explored,
/// and whether the search is giving up on a proof.
using Helper = std::function<std::optional<Solution>(std::uint64_t paths, bool is_giving_up)>;

/// Improves on `start` until it is proven optimal, or until stopped. The result has a lower bound
/// either way. `start` is feasible, or has no routes and a cost to beat. A result that is optimal
/// but has no routes proves that no solution beats that cost. `helper` is asked now and then.
SearchResult branch_and_price(const Instance& instance, SearchResult start, const Helper& helper,
                              std::size_t threads, Stop& stop, Trace& trace);

}  // namespace clrip::exact
