#pragma once

// Distance matrices in which some pairs of sites have no road.

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "clrip/solution.hpp"

namespace clrip {

/// The nodes at both ends of each leg. The route must have a stop.
std::vector<std::pair<std::size_t, std::size_t>> legs_of(const Instance& instance,
                                                         const Route& route);

bool has_missing_roads(const Instance& instance);

/// No route on the roads that there are is longer than this.
double most_route_length(const Instance& instance);

/// An instance with the same solutions and costs, and only finite distances. A missing road becomes
/// longer than any route may be, so a search that heeds `max_route_length` needs to know no more.
Instance with_long_ways_for_missing_roads(Instance instance);

/// A warning for each of the first legs of the solution whose distance looks like a stand-in for a
/// missing one: 999999 among far smaller ones, or 0 between sites that lie far apart. `names` is
/// empty, or has what each route is called.
std::vector<std::string> find_placeholder_legs(const Instance& instance, const Solution& solution,
                                               std::span<const std::string> names = {});

}  // namespace clrip
