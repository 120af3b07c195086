#pragma once

#include "analysis/tables/table.hpp"
#include "clrip/solve.hpp"

namespace clrip {

/// For each route of the outcome: "kept", "new", or such as "was van" where only its vehicle is
/// new.
std::vector<std::string> changes_by_route(const Instance& instance, const Start& start,
                                          const Outcome& outcome);

/// A row for each retailer that has another depot than in the start, or is new. The notes give the
/// saving, and sum up the changes to depots, routes and vehicles.
Table changes_of(const Instance& instance, const Start& start, const Outcome& outcome);

}  // namespace clrip
