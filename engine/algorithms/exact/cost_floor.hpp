#pragma once

#include <algorithm>
#include <cmath>

#include "clrip/instance.hpp"
#include "engine/model/reference_pricing.hpp"

namespace clrip::exact {

/// What a unit of demand pays for trips and orders on a route of this length, when every load is
/// full.
inline double rate_at(const Model& model, double length) {
  return (model.dispatch_cost + model.order_cost + model.distance_cost * length) /
         model.vehicle_capacity;
}

/// Lower bounds on a route's cost under the inventory objective. docs/exact.md proves that a route
/// of length d and demand D costs at least `cycle_cost(rate(d) * D) + stock_cost(D)`, less its
/// retailers' `credit`.
class CostFloor {
 public:
  explicit CostFloor(const Instance& instance);

  [[nodiscard]] double rate(double length) const { return rate_at(model_, length); }

  /// The least cost of trips, orders and cycle stock over all Q <= s, given what trips and orders
  /// would cost at Q = s. The result rises at least as fast as the argument.
  [[nodiscard]] double cycle_cost(double at_full_loads) const {
    const double stock = model_.holding_cost * model_.vehicle_capacity / 2;
    return at_full_loads >= stock ? at_full_loads + stock : 2 * std::sqrt(at_full_loads * stock);
  }

  /// The least cost of safety stock and shortages on a route with this demand, or 0 where Q may be
  /// below its cap. It never falls as the demand rises.
  [[nodiscard]] double stock_cost(double demand) const {
    return stock_costs_[std::min(static_cast<std::size_t>(demand * steps_a_demand_),
                                 stock_costs_.size() - 1)];
  }

  /// The most by which this retailer can take a route's cost below `cycle_cost`. That can happen
  /// because (16) counts the safety stock R - U, which is negative where R = 0. At the paper's
  /// values the credit is 0.
  [[nodiscard]] double credit(const Retailer& retailer) const {
    RouteSummary alone;
    alone.add(model_, retailer);
    return credit_rate_ * alone.lead_time_mean;
  }

  /// Whether, from this length and demand up, a longer route is never cheaper. Leaving A out of
  /// (14) can make it cheaper while Q is below its cap.
  [[nodiscard]] bool rises_with_length(double length, double demand) const {
    if (model_.order_cost_in_quantity || model_.order_cost == 0) return true;
    return demand * (model_.dispatch_cost + model_.distance_cost * length) >= cap_threshold(model_);
  }

 private:
  Model model_;
  double credit_rate_ = 0;
  double steps_a_demand_ = 0;
  std::vector<double> stock_costs_;
};

}  // namespace clrip::exact
