#pragma once

#include "analysis/observations.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// Adds each configuration's cost to the table of a tuning's race. They ran on different instances,
/// so each stands beside the cost, on the same runs, of the one that stayed longest.
void add_costs_of_race(const Observations& observations, Table& table);

}  // namespace clrip
