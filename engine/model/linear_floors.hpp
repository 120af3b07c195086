#pragma once

#include <array>
#include <span>

#include "clrip/detail/cycle_cost.hpp"

namespace clrip {

/// Counts loads in whole units, rounded down, so that a table can have a layer for each load.
struct LoadGrid {
  double unit = 1;
  std::size_t top = 0;  ///< No route has more units.
  double units_a_demand = 1 / unit;

  [[nodiscard]] std::size_t units_in(double demand) const {
    return static_cast<std::size_t>(demand * units_a_demand);
  }
};

/// A few linear functions of a route, of which at least one is at most its CostFloor. A route's
/// cost is not a sum over its legs, but each of these is, so a table can minimise them all side by
/// side. exact/README.md derives them.
///
/// A function adds up a price for length, a price for demand, and a constant that depends on where
/// and with what load the route ends. Some also charge for the *remainders*: the demand that the
/// grid rounds away, times a rate that is at most the route's.
class LinearFloors : private CycleCost {
 public:
  static constexpr std::size_t most = 16;
  using Values = std::array<double, most>;

  /// The distance objective is linear as it is, and has only the first function.
  /// `round_trips` has the least length of a route through each retailer that may be visited. None
  /// of those earns more than `best_worth` for a unit of its demand.
  LinearFloors(const Model& model, LoadGrid grid, std::span<const double> round_trips,
               double best_worth);

  [[nodiscard]] const Values& per_length() const { return per_length_; }
  [[nodiscard]] const Values& per_demand() const { return per_demand_; }
  /// 1 where a function charges for the remainders, and 0 where not.
  [[nodiscard]] const Values& per_remainder() const { return per_remainder_; }

  /// The constants for a route that has this many units, and whose last stop has this round trip.
  /// Those of the functions that need not cover such a route are `unlimited`.
  [[nodiscard]] Values constants(double round_trip, std::size_t units) const;

 private:
  [[nodiscard]] std::size_t first_capped(double round_trip) const;
  [[nodiscard]] std::size_t level_start(std::size_t level) const;
  void set_uncapped(double least_round_trip, double best_worth);
  void set_capped();

  LoadGrid grid_;
  std::size_t uncapped_ = 0;      ///< The first so many functions hold whatever Q is.
  std::size_t least_capped_ = 0;  ///< The least units with which any ending is capped.
  Values per_length_{};
  Values per_demand_{};
  Values per_remainder_{};
  Values per_trip_cost_{};
  Values most_trips_{};  ///< Of the routes that each uncapped function covers.
};

}  // namespace clrip
