#pragma once

#include <vector>

#include "clrip/instance.hpp"

namespace clrip {

/// What CostFloor needs to know of a model that `has_stock_items`, with one vehicle.
/// exact/README.md derives it.
class StockFloor {
 public:
  explicit StockFloor(const Instance& instance);

  /// A model with one product of size 1, whose cycle stock is no dearer on any route.
  [[nodiscard]] const Model& plain_model() const { return plain_; }

  /// As CostFloor::credit. It is negative where the retailer surely adds to that model's cost.
  [[nodiscard]] double credit(const Retailer& retailer) const;

  /// As CostFloor::rises_with_length.
  [[nodiscard]] bool rises_with_length(double length, double demand) const {
    return demand >= orderly_from_ ||
           (fixed_ + model_.distance_cost * length) * demand >= cap_threshold_;
  }

 private:
  Model model_;
  Model plain_;
  double fixed_;  ///< What the choice of the trips counts of a trip without length.
  double most_trips_ = 0;
  double cap_threshold_ = 0;  ///< Of a trip's cost times the demand, for the dearest stock.
  /// From this demand up, the iteration rises to the fewest trips that are stationary.
  double orderly_from_ = 0;
  /// For each product, whether its promise bounds its shortages better than its lead-time demand
  /// does. A shared stock needs the same kind of bound from all its buyers.
  std::vector<bool> is_held_by_promise_;
};

}  // namespace clrip
