#pragma once

#include <memory>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip::lns {

/// What a depot's terms roughly cost, as a straight line in its demand.
struct TermRates {
  double fixed = 0;
  double per_demand = 0;
};

/// One for each depot. The line is right for a depot of a usual size, and for one of half that.
std::vector<TermRates> rate_depot_terms(const Instance& instance);

/// A copy in which no depot's capacity is above what its terms' `max_each` allow of a usual mix of
/// retailers. Null where that changes nothing, or the mix says too little.
std::shared_ptr<const Instance> with_limits_as_capacities(const Instance& instance);

}  // namespace clrip::lns
