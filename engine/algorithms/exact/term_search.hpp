#pragma once

#include "engine/algorithms/exact/route_search.hpp"

namespace clrip::exact {

/// `make_route_search` for an instance with terms. A column's cost and amounts have a route's terms
/// in full, and of a depot's terms the route's share; see TermFloors.
std::unique_ptr<RouteSearch> make_term_search(const Instance& instance, const CostFloor& cost_floor,
                                              const Distances& distances, const Distances& shortest,
                                              std::size_t vehicle);

}  // namespace clrip::exact
