#include "engine/model/linear_floors.hpp"

#include <algorithm>
#include <cmath>

#include "engine/support/portable_math.hpp"

namespace clrip {
namespace {

/// Where both kinds of function are needed, each gets at least so many.
constexpr std::size_t least_of_a_kind = 3;

}  // namespace

LinearFloors::LinearFloors(const Model& model, LoadGrid grid, std::span<const double> round_trips,
                           double best_worth)
    : CycleCost(model), grid_(grid), least_capped_(grid.top + 1) {
  if (model.objective == Objective::distance) {
    per_length_[0] = model.distance_cost;
    return;
  }
  std::size_t uncapped_endings = 0;
  for (const double round_trip : round_trips) {
    least_capped_ = std::min(least_capped_, first_capped(round_trip));
    uncapped_endings += first_capped(round_trip);
  }
  const std::size_t share = most * uncapped_endings / (round_trips.size() * (grid.top + 1));
  uncapped_ =
      least_capped_ > grid.top ? most : std::clamp(share, least_of_a_kind, most - least_of_a_kind);
  set_uncapped(std::ranges::min(round_trips), best_worth);
  set_capped();
}

/// The least units with which the cheapest Q is surely at its cap, or one above the top.
std::size_t LinearFloors::first_capped(double round_trip) const {
  const double units = std::ceil(demand_for_full_loads(round_trip, grid_.unit));
  return static_cast<std::size_t>(std::min(units, static_cast<double>(grid_.top + 1)));
}

/// Each function prices a route at one number of trips a period, t: it pays t times for a trip, and
/// holds half a load of D / t. The best t is never far from one of these, and a small discount
/// covers the difference. The first function is for routes with fewer trips than any of them, whose
/// stock alone costs more than their prizes bring.
void LinearFloors::set_uncapped(double least_round_trip, double best_worth) {
  // A load is less than twice its units, since no demand is below one unit.
  const double demand = 2 * std::min(static_cast<double>(grid_.top) * grid_.unit,
                                     demand_for_full_loads(least_round_trip) + grid_.unit);
  const double holding = model_.holding_cost;
  const double most_trips = std::sqrt(holding * std::min(demand, model_.route_capacity * 1.001) /
                                      (2 * trip_cost(least_round_trip)));
  const double least_trips = std::min(most_trips / 2, holding / (1.5 * best_worth));
  per_demand_[0] = holding / least_trips;
  most_trips_[0] = least_trips;
  const double step = 1 / static_cast<double>(uncapped_ - 1);
  const double half_step = geometrically_between(1, most_trips / least_trips, step / 2);
  const double discount = 2 / (half_step + 1 / half_step);
  for (std::size_t i = 1; i < uncapped_; ++i) {
    const double trips =
        geometrically_between(least_trips, most_trips, (static_cast<double>(i) - 0.5) * step);
    most_trips_[i] = trips * half_step;
    per_trip_cost_[i] = discount * trips;
    per_length_[i] = per_trip_cost_[i] * model_.distance_cost;
    per_demand_[i] = discount * holding / (2 * trips);
  }
}

/// The capped loads are divided evenly into levels, with one function for each.
std::size_t LinearFloors::level_start(std::size_t level) const {
  const std::size_t levels = most - uncapped_;
  return least_capped_ + (level * (grid_.top + 1 - least_capped_) + levels - 1) / levels;
}

/// Each function charges the route's own trips for the least load of its level. The rest of the
/// load pays for the shorter trips to the last stop and back, in `constants`.
void LinearFloors::set_capped() {
  for (std::size_t i = uncapped_; i < most; ++i) {
    per_trip_cost_[i] =
        static_cast<double>(level_start(i - uncapped_)) * grid_.unit / model_.vehicle_capacity;
    per_length_[i] = per_trip_cost_[i] * model_.distance_cost;
    per_remainder_[i] = 1;
  }
}

LinearFloors::Values LinearFloors::constants(double round_trip, std::size_t units) const {
  Values values;
  values.fill(unlimited);
  if (model_.objective == Objective::distance) {
    values[0] = model_.dispatch_cost;
    return values;
  }
  // Whether Q is at its cap may depend on the rest of the route. If it is, a capped function covers
  // the route. If not, the route makes at least the trips that full loads would take.
  const bool has_capped = units >= least_capped_;
  const double least_trips =
      has_capped ? static_cast<double>(units) * grid_.unit / model_.vehicle_capacity : 0;
  for (std::size_t i = 0; i < uncapped_ && units < first_capped(round_trip); ++i) {
    if (i + 1 == uncapped_ || most_trips_[i] * (1 + 1e-9) >= least_trips)
      values[i] = per_trip_cost_[i] * fixed_;
  }
  if (has_capped) {
    const std::size_t level =
        (units - least_capped_) * (most - uncapped_) / (grid_.top + 1 - least_capped_);
    const double rest = static_cast<double>(units - level_start(level)) * grid_.unit;
    values[uncapped_ + level] = per_trip_cost_[uncapped_ + level] * fixed_ +
                                trip_cost(round_trip) * rest / model_.vehicle_capacity +
                                cycle_stock_cost_;
  }
  return values;
}

}  // namespace clrip
