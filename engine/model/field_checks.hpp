#pragma once

#include <optional>
#include <string>

#include "clrip/instance.hpp"

namespace clrip {

/// No cost, demand, distance or coordinate is larger than this, and nothing that the model divides
/// by is smaller than its inverse. So no product of them overflows.
inline constexpr double largest_amount = 1e30;

/// No stock is enough to promise all of a normal demand.
inline constexpr double highest_promise = 0.999999;

/// Names the first field of the instance that cannot be used, and says why. Every instance passes
/// through here, whether it comes from a file or from a program.
std::optional<std::string> find_bad_field(const Instance& instance);

}  // namespace clrip
