#pragma once

#include <algorithm>
#include <cmath>

#include "clrip/instance.hpp"

namespace clrip {

/// The part of equations (14) to (16) that needs no distribution: trips, orders and cycle stock,
/// and when Q is at its cap s. The inventory pricers and all floors under their costs build on it.
/// The reference evaluator does not, so that it can check them.
///
/// There are two questions about the cap. `is_capped` is about the Q of (14), which may leave the
/// order cost A out. `demand_for_full_loads` is about the cheapest Q, and so always counts A.
class CycleCost {
 public:
  /// The model must be that of one vehicle.
  explicit CycleCost(const Model& model);

  /// K: what one trip costs, with its order.
  [[nodiscard]] double trip_cost(double length) const {
    return fixed_ + model_.distance_cost * length;
  }

  /// The part of that which (14) counts.
  [[nodiscard]] double trip_cost_in_quantity(double length) const {
    return fixed_in_quantity_ + model_.distance_cost * length;
  }

  [[nodiscard]] bool quantity_counts_all_costs() const { return fixed_in_quantity_ == fixed_; }

  /// What a unit of demand pays for trips and orders, when every load is full.
  [[nodiscard]] double rate(double length) const {
    return trip_cost(length) / model_.vehicle_capacity;
  }

  /// Q by (14) and (3), if a cycle costs this much.
  [[nodiscard]] double quantity_at(double demand, double cost_a_cycle) const {
    return std::min(model_.vehicle_capacity,
                    std::sqrt(2 * demand * cost_a_cycle / model_.holding_cost));
  }

  /// As SearchPricer has it: one load of a full route shares the way there and back.
  [[nodiscard]] double haulage_rate(double all_demand, double length) const;

  /// Whether (14) puts Q at its cap, even if B is 0.
  [[nodiscard]] bool is_capped(double demand, double length) const {
    return trip_cost_in_quantity(length) * demand >= cap_threshold_;
  }

  /// From this demand up, trips and cycle stock cost least at Q = s. It is counted in `unit`s.
  [[nodiscard]] double demand_for_full_loads(double length, double unit = 1) const {
    return cap_threshold_ / (trip_cost(length) * unit);
  }

  /// (1 - p) / p at Q = s, where p is the stockout probability of (15).
  [[nodiscard]] double odds_at_cap(double demand) const { return demand * odds_per_demand_ - 1; }

  /// Whether R is at least the mean at Q = s, so that safety stock has no negative cost.
  [[nodiscard]] bool reorders_above_mean(double demand) const { return odds_at_cap(demand) >= 1; }

 protected:
  /// What trips and orders cost in a period, at Q = s.
  [[nodiscard]] double trips_at_cap(double demand, double length) const {
    return trip_cost(length) * (demand * trips_per_demand_);
  }

  Model model_;
  double fixed_;
  double fixed_in_quantity_;
  double cap_threshold_;  ///< Of a trip's cost times the demand.
  double odds_per_demand_;
  double trips_per_demand_;
  double cycle_stock_cost_;  ///< At Q = s.
};

}  // namespace clrip
