#pragma once

// Checks on a whole instance, made before any search.

#include <optional>
#include <string>

#include "clrip/detail/limits.hpp"
#include "clrip/instance.hpp"

namespace clrip {

/// Returns a message for the user if the instance has a bad field or is plainly infeasible, as when
/// the budget is below the cheapest depot. Passing does not prove that the demands can be packed
/// into the depots' capacities.
std::optional<std::string> find_flaw(const Instance& instance);

/// A plain reason why no solution keeps to the limits, if they forgive what `rule` does. The fields
/// must have been checked.
std::optional<std::string> find_obstacle(const Instance& instance, LimitRule rule = outer_limit);

/// False where an instance without a flaw is plainly infeasible within the `working_limit`. A
/// heuristic could then not even start.
bool suits_heuristics(const Instance& instance);

/// Whether a depot's capacity could bind, that is, whether one is below the total demand.
bool has_depot_capacities(const Instance& instance);
double total_demand(const Instance& instance);

}  // namespace clrip
