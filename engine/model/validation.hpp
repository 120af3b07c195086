#pragma once

#include <optional>
#include <string>

#include "clrip/instance.hpp"

namespace clrip {

/// Why the instance is meaningless or plainly has no feasible solution, if so.
std::optional<std::string> find_flaw(const Instance& instance);

bool has_depot_capacities(const Instance& instance);
double total_demand(const Instance& instance);

}  // namespace clrip
