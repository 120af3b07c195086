#pragma once

// The reference evaluator for one route. Reported costs come from here; searches use pricers.hpp.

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
  double load = 0;  ///< The demand as the limits count it: see `checked_load`.

  /// Adds a retailer's demand and lead-time demand. The caller keeps `length` up to date.
  void add(const Model& model, const Retailer& retailer);
};

/// The part of a trip's cost in (14) that does not depend on its length: f, and A if that counts.
inline double fixed_cost_in_quantity(const Model& model) {
  return model.dispatch_cost + (model.order_cost_in_quantity ? model.order_cost : 0);
}

/// By (14), Q is at its cap once a trip's cost times the route's demand reaches this.
inline double cap_threshold(const Model& model) {
  return model.vehicle_capacity * model.vehicle_capacity * model.holding_cost / 2;
}

/// The demand of these retailers, added up in the instance's order. Even its last bit then depends
/// only on who they are, and more retailers never have less.
double checked_load(const Instance& instance, std::vector<std::size_t> retailers);

/// The route must have a stop, and name only the instance's sites.
RouteSummary summarise(const Instance& instance, const Route& route);

/// Finds the route's Q, R and cost by equations (13) to (16) as they are written, with no tables.
/// It does not check that the route is feasible. The inventory objective needs a demand above 0.
PricedRoute price_route(const Model& model, const RouteSummary& route);

}  // namespace clrip
