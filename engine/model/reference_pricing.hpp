#pragma once

// The reference evaluator for one route. Reported costs come from here; searches use a pricer.

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "clrip/solution.hpp"
#include "engine/model/reference_stock.hpp"

namespace clrip {

/// All that a route's cost depends on.
struct RouteSummary {
  double length = 0;
  double demand = 0;
  std::size_t retailers = 0;
  double lead_time_mean = 0;
  double lead_time_variance = 0;
  double load = 0;                    ///< The demand as the limits count it: see `checked_load`.
  std::vector<RouteItem> items = {};  ///< Only where the model `has_stock_items`.

  /// Adds a retailer's demand and lead-time demand. The caller keeps `length` up to date.
  void add(const Model& model, const Retailer& retailer);

  [[nodiscard]] double length_with_service(const Model& model) const {
    return length + model.service_time * static_cast<double>(retailers);
  }
};

/// The demand of these retailers, added up in the instance's order. Even its last bit then depends
/// only on who they are, and more retailers never have less.
double checked_load(const Instance& instance, std::vector<std::size_t> retailers);

/// The route must have a stop, and name only the instance's sites.
RouteSummary summarise(const Instance& instance, const Route& route);

/// Finds the route's Q, R and cost by equations (13) to (16) as they are written, with no tables.
/// It does not check that the route is feasible. The inventory objective needs a demand above 0.
PricedRoute price_route(const Model& model, const RouteSummary& route);

/// Why one of the `vehicle_models` may not drive the route, in words that follow "route 3". This
/// forgives a little more rounding than the searches do.
std::vector<std::string> breaches_of(const Model& vehicle, const RouteSummary& route);

}  // namespace clrip
