#pragma once

#include <functional>

#include "engine/algorithms/search.hpp"

namespace clrip::exact {

/// Looks for a better solution than the search's own. It is told how many paths have been explored.
using Helper = std::function<std::optional<Solution>(std::uint64_t paths)>;

/// Improves on `start` until it is proven optimal, or until stopped. The result has a lower bound
/// either way. `start` is feasible, or has no routes and a cost to beat. A result that is optimal
/// but has no routes proves that no solution beats that cost. `helper` is asked now and then.
SearchResult branch_and_price(const Instance& instance, SearchResult start, const Helper& helper,
                              std::size_t threads, Stop& stop, Trace& trace);

}  // namespace clrip::exact
