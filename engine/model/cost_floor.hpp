#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "clrip/detail/cycle_cost.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/stock_floor.hpp"

namespace clrip {

/// Lower bounds on a route's cost under the inventory objective. exact/README.md proves that a
/// route of length d and demand D costs at least `cycle_cost(rate(d) * D) + stock_cost(D)`, less
/// its retailers' `credit`. Unlike a pricer's `floor`, that holds whether Q is at its cap or not.
class CostFloor : public CycleCost {
 public:
  explicit CostFloor(const Instance& instance);

  /// The model of one product whose trips and cycle stock the floor counts.
  [[nodiscard]] const Model& plain_model() const { return model_; }

  /// The least cost of trips, orders and cycle stock over all Q <= s, given what trips and orders
  /// would cost at Q = s. The result rises at least as fast as the argument.
  [[nodiscard]] double cycle_cost(double at_full_loads) const {
    const double stock = cycle_stock_cost_;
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
    if (of_items_) return of_items_->credit(retailer);
    RouteSummary alone;
    alone.add(model_, retailer);
    return credit_rate_ * alone.lead_time_mean;
  }

  /// Whether, from this length and demand up, a longer route is never cheaper. Leaving A out of
  /// (14) can make it cheaper while Q is below its cap.
  [[nodiscard]] bool rises_with_length(double length, double demand) const {
    if (of_items_) return of_items_->rises_with_length(length, demand);
    return quantity_counts_all_costs() || is_capped(demand, length);
  }

 private:
  CostFloor(const Instance& instance, std::optional<StockFloor> of_items);

  std::optional<StockFloor> of_items_;  ///< Where the model `has_stock_items`.
  double credit_rate_ = 0;
  double steps_a_demand_ = 0;
  std::vector<double> stock_costs_;
};

}  // namespace clrip
