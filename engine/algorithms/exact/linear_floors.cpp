#include "engine/algorithms/exact/linear_floors.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/reference_pricing.hpp"
#include "engine/support/portable_math.hpp"

namespace clrip::exact {
namespace {

/// Where both kinds of function are needed, each gets at least so many.
constexpr std::size_t least_of_a_kind = 3;

}  // namespace

LinearFloors::LinearFloors(const Model& model, LoadGrid grid, std::span<const Candidate> candidates)
    : model_(model), grid_(grid), capped_from_(cap_threshold(model)), least_capped_(grid.top + 1) {
  if (model.objective == Objective::distance) {
    per_length_[0] = model.distance_cost;
    return;
  }
  double least_trip_cost = unlimited;
  double best_worth = 0;
  std::size_t uncapped_endings = 0;
  for (const Candidate& candidate : candidates) {
    least_trip_cost = std::min(least_trip_cost, trip_cost(candidate));
    best_worth = std::max(best_worth, candidate.worth);
    least_capped_ = std::min(least_capped_, first_capped(candidate));
    uncapped_endings += first_capped(candidate);
  }
  const std::size_t share = most * uncapped_endings / (candidates.size() * (grid.top + 1));
  uncapped_ =
      least_capped_ > grid.top ? most : std::clamp(share, least_of_a_kind, most - least_of_a_kind);
  set_uncapped(least_trip_cost, best_worth);
  set_capped();
}

/// The least that a trip costs on a route through this retailer, the order included.
double LinearFloors::trip_cost(const Candidate& candidate) const {
  return model_.dispatch_cost + model_.order_cost +
         model_.distance_cost * (candidate.way_out + candidate.way_home);
}

/// The least units with which Q is surely at its cap, or one above the top.
std::size_t LinearFloors::first_capped(const Candidate& last) const {
  const double units = std::ceil(capped_from_ / (trip_cost(last) * grid_.unit));
  return static_cast<std::size_t>(std::min(units, static_cast<double>(grid_.top + 1)));
}

/// Each function prices a route at one number of trips a period, t: it pays t times for a trip, and
/// holds half a load of D / t. The best t is never far from one of these, and a small discount
/// covers the difference. The first function is for routes with fewer trips than any of them, whose
/// stock alone costs more than their prizes bring.
void LinearFloors::set_uncapped(double least_trip_cost, double best_worth) {
  // A load is less than twice its units, since no demand is below one unit.
  const double demand = 2 * std::min(static_cast<double>(grid_.top) * grid_.unit,
                                     capped_from_ / least_trip_cost + grid_.unit);
  const double holding = model_.holding_cost;
  const double most_trips =
      std::sqrt(holding * std::min(demand, model_.route_capacity * 1.001) / (2 * least_trip_cost));
  const double least_trips = std::min(most_trips / 2, holding / (1.5 * best_worth));
  per_demand_[0] = holding / least_trips;
  const double step = 1 / static_cast<double>(uncapped_ - 1);
  const double half_step = geometrically_between(1, most_trips / least_trips, step / 2);
  const double discount = 2 / (half_step + 1 / half_step);
  for (std::size_t i = 1; i < uncapped_; ++i) {
    const double trips =
        geometrically_between(least_trips, most_trips, (static_cast<double>(i) - 0.5) * step);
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

LinearFloors::Values LinearFloors::constants(const Candidate& last, std::size_t units) const {
  Values values;
  values.fill(unlimited);
  const double fixed = model_.dispatch_cost + model_.order_cost;
  if (model_.objective == Objective::distance) {
    values[0] = model_.dispatch_cost;
  } else if (units < first_capped(last)) {
    for (std::size_t i = 0; i < uncapped_; ++i) values[i] = per_trip_cost_[i] * fixed;
  } else {
    const std::size_t level =
        (units - least_capped_) * (most - uncapped_) / (grid_.top + 1 - least_capped_);
    const double rest = static_cast<double>(units - level_start(level)) * grid_.unit;
    values[uncapped_ + level] = per_trip_cost_[uncapped_ + level] * fixed +
                                trip_cost(last) * rest / model_.vehicle_capacity +
                                model_.holding_cost * model_.vehicle_capacity / 2;
  }
  return values;
}

}  // namespace clrip::exact
