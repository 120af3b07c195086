#pragma once

#include <cstddef>

#include "clrip/solution.hpp"

namespace clrip {

/// All that a route's cost depends on.
struct RouteSummary {
  double length = 0;
  double demand = 0;
  std::size_t retailers = 0;
  double lead_time_mean = 0;
  double lead_time_variance = 0;

  void add(const Model& model, const Retailer& retailer);
};

/// The reference evaluator: equations (13) to (16) as they are written, with no tables.
PricedRoute price_route(const Model& model, const RouteSummary& route);

}  // namespace clrip
