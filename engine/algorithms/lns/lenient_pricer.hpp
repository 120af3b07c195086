#pragma once

#include "clrip/pricer.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/validation.hpp"

namespace clrip::lns {

/// A FleetPricer that gives a route which is too long a very high cost in place of an infinite one.
/// A search can then hold such a route, as it must after a change of depots, and is drawn to
/// shorten it. A solution counts only once every route `is_allowed`.
class LenientPricer : public FleetPricer {
 public:
  explicit LenientPricer(const Instance& instance) : FleetPricer(instance.model) {
    // The fine is measured by what a full route costs at its vehicle's limit.
    double dearest = 1;
    for (const Model& vehicle : vehicle_models(instance.model)) {
      const double length = vehicle.max_route_length < unlimited ? vehicle.max_route_length : 0;
      Load full = load_of(instance.retailers.front());
      full.demand = std::min(total_demand(instance), vehicle.route_capacity);
      dearest = std::max(dearest, FleetPricer(vehicle).cost(full, length));
    }
    fine_ = fine_in_dearest_routes * dearest;
  }

  [[nodiscard]] bool is_allowed(Load load, double length) const {
    return length <= reach_with(load.demand);
  }

  [[nodiscard]] double cost(Load load, double length) const {
    const double own = FleetPricer::cost(load, length);
    return own < unlimited ? own : fine(load.demand, length);
  }

  [[nodiscard]] double floor(double demand, double length) const {
    const double own = FleetPricer::floor(demand, length);
    return own < unlimited ? own : fine(demand, length);
  }

 private:
  static constexpr double fine_in_dearest_routes = 1000;

  [[nodiscard]] double fine(double demand, double length) const {
    const double longest = reach_with(demand);
    return fine_ * (longest > 0 ? length / longest : 1);
  }

  double fine_ = 0;
};

}  // namespace clrip::lns
