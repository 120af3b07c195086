#pragma once

#include <array>
#include <span>

#include "engine/model/cost_floor.hpp"
#include "engine/model/linear_floors.hpp"

namespace clrip::exact {

/// The load and the length of one route.
struct RouteSize {
  double demand = 0;
  double length = 0;
};

/// A floor under a route's cost that is made of sums over its legs and stops. README.md
/// derives it.
///
/// With its number of trips fixed, a route's cost is such a sum. Each *lane* fixes one number. The
/// least sum over all walks is concave in the trips, so a straight line between two lanes is a
/// floor for every number between them. The distance objective has one trip, and so one lane.
class WalkFloor {
 public:
  static constexpr std::size_t most_lanes = LinearFloors::most;
  using Values = std::array<double, most_lanes>;

  /// A floor, and the lane at the lower end of the trips that give it.
  struct Least {
    double cost = unlimited;
    std::size_t lane = 0;
  };

  /// The instance must have no fleet and no terms, and must outlive it. `plan` shows which loads
  /// and trips matter most; the floor holds for all. Loads count in about `most_units` at most, and
  /// a retailer of the mean demand has up to `units_a_retailer`.
  WalkFloor(const Instance& instance, std::span<const RouteSize> plan, double units_a_retailer,
            double most_units);

  [[nodiscard]] bool has_trips() const { return model_.objective == Objective::inventory; }
  [[nodiscard]] const CostFloor& cost_floor() const { return floor_; }

  /// No walk has more units.
  [[nodiscard]] std::size_t top() const { return top_; }
  /// 0 for a retailer who is too small to count. Walks leave those out.
  [[nodiscard]] std::size_t units(std::size_t retailer) const { return units_[retailer]; }

  [[nodiscard]] std::size_t all_units() const { return all_units_; }

  [[nodiscard]] const Values& per_length() const { return per_length_; }

  /// What a stop adds in each lane, before its `credit` is taken off. It is at least 0.
  [[nodiscard]] Values visit(std::size_t retailer, double round_trip) const;
  [[nodiscard]] double credit(std::size_t retailer) const { return credits_[retailer]; }

  /// Whether a walk of so many units may be just a piece of a longer route. It then pays no toll.
  [[nodiscard]] bool may_be_piece(std::size_t units) const { return units >= least_piece_; }

  /// The floor of the walks of so many units whose lanes sum to at least `sums`, and which are no
  /// shorter than `round_trip`. A floor that is not below `to_beat` may come back as unlimited.
  [[nodiscard]] Least least(std::size_t units, const Values& sums, double round_trip,
                            double to_beat = unlimited) const;

 private:
  /// What depends only on a walk's units.
  struct Layer {
    double least_trips = 0;
    double stock = 0;  ///< The cost of the cycle stock, times the trips.
    std::size_t first_lane = 0;
    Values safety = {};       ///< The cost of safety stock and shortages, beside `per_stop_`.
    Values least_fixed = {};  ///< Of the trips and both stocks, from each lane up to the next.
  };

  void set_units(std::span<const RouteSize> plan, double units_a_retailer, double most_units);
  void set_trips(std::span<const RouteSize> plan);
  void set_layers(std::span<const RouteSize> plan);
  [[nodiscard]] std::vector<Values> safety_costs() const;
  [[nodiscard]] Values safety_costs(std::size_t retailers, double variance) const;
  [[nodiscard]] double least_between(const Layer& layer, std::size_t lane, double slope) const;

  const Instance& instance_;
  CostFloor floor_;
  Model model_;
  double unit_ = 1;
  std::size_t top_ = 0;
  std::size_t all_units_ = 0;
  std::size_t least_piece_ = ~std::size_t{0};
  std::vector<std::size_t> units_;
  std::vector<double> credits_;
  std::vector<double> lead_time_means_;
  Values trips_ = {};
  Values per_length_ = {};
  Values per_stop_ = {};  ///< Towards the safety stock.
  std::vector<Layer> layers_;
};

}  // namespace clrip::exact
