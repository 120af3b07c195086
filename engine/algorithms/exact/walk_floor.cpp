#include "engine/algorithms/exact/walk_floor.hpp"

#include <numeric>

#include "clrip/detail/route_limits.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/order.hpp"

namespace clrip::exact {
namespace {

/// Where routes may carry far more than is of use, walks carry only so many times the plan's
/// largest load.
constexpr double loads_of_the_plan = 4;
/// The first lanes have these shares of the plan's mean trips. The others go on from there to so
/// many times its most.
constexpr std::array<double, 4> first_lanes = {0, 0.05, 0.15, 0.35};
constexpr double times_most_trips = 1.25;
/// Counting fewer retailers than a route has only lowers the cost of its safety stock.
constexpr std::size_t most_in_safety_stock = 40;
/// The costs that are worked out here are lowered by this share, which is more than they round.
constexpr double walk_rounding = 1e-7;

}  // namespace

WalkFloor::WalkFloor(const Instance& instance, std::span<const RouteSize> plan,
                     double units_a_retailer, double most_units)
    : instance_(instance), floor_(instance), model_(floor_.plain_model()) {
  for (const Retailer& retailer : instance.retailers) {
    RouteSummary alone;
    const bool is_plain = has_trips() && !has_stock_items(instance.model);
    if (is_plain) alone.add(model_, retailer);
    lead_time_means_.push_back(alone.lead_time_mean);
    credits_.push_back(is_plain || !has_trips() ? model_.holding_cost * alone.lead_time_mean
                                                : floor_.credit(retailer));
  }
  set_units(plan, units_a_retailer, most_units);
  per_length_[0] = model_.distance_cost;
  if (!has_trips()) return;
  set_trips(plan);
  set_layers(plan);
}

void WalkFloor::set_units(std::span<const RouteSize> plan, double units_a_retailer,
                          double most_units) {
  const std::vector<Retailer>& retailers = instance_.retailers;
  const double total = total_demand(instance_);
  const double largest = std::ranges::max(retailers, {}, &Retailer::demand).demand;
  const double full =
      std::min(total, RouteLimits(instance_.model, outer_limit).room_beside(0)) * (1 + 1e-9);
  double useful = full;
  if (has_trips()) {
    const double of_plan = std::ranges::max(plan, {}, &RouteSize::demand).demand;
    useful = std::min(full, std::max(loads_of_the_plan * std::max(of_plan, largest),
                                     2.2 * (floor_.demand_for_full_loads(0) + largest)));
  }
  unit_ = std::max(total / static_cast<double>(retailers.size()) / units_a_retailer,
                   useful / most_units);
  const auto is_whole = [](const Retailer& one) { return one.demand == std::floor(one.demand); };
  if (unit_ == 0 || (unit_ <= 1 && std::ranges::all_of(retailers, is_whole))) unit_ = 1;
  // Without trips, a floor cannot leave a stop out, so even the smallest has a unit.
  for (const Retailer& retailer : retailers) {
    const double units = std::floor(std::min(retailer.demand, full) / unit_);
    units_.push_back(static_cast<std::size_t>(has_trips() ? units : std::max(units, 1.0)));
    all_units_ += units_.back();
  }

  // The most units fit where those with the least demand for a unit go first.
  std::vector<std::size_t> order(retailers.size());
  std::iota(order.begin(), order.end(), 0U);
  std::erase_if(order, [&](std::size_t i) { return units_[i] == 0; });
  sort_rising(order,
              [&](std::size_t i) { return retailers[i].demand / static_cast<double>(units_[i]); });
  double room = full;
  double most = 1e-6;
  for (const std::size_t i : order) {
    const double demand = retailers[i].demand;
    most += static_cast<double>(units_[i]) * (demand <= room ? 1 : room / demand);
    room = std::max(room - demand, 0.0);
  }
  top_ = static_cast<std::size_t>(most);

  const auto useful_top = static_cast<std::size_t>(useful / unit_);
  const std::size_t piece = (useful_top - std::min(useful_top, std::ranges::max(units_))) / 2;
  if (useful == full || useful_top >= top_ || piece == 0 ||
      static_cast<double>(piece) < floor_.demand_for_full_loads(0, unit_))
    return;
  top_ = useful_top;
  least_piece_ = piece;
}

/// The later lanes' roots are evenly spaced, since the routes with many trips cost most.
void WalkFloor::set_trips(std::span<const RouteSize> plan) {
  double mean = 0;
  double most = static_cast<double>(top_) * unit_ / model_.vehicle_capacity;
  for (const auto& [demand, length] : plan) {
    const double quantity = floor_.quantity_at(demand, floor_.trip_cost(length));
    const double trips = quantity > 0 ? demand / quantity : 0;
    mean += trips / static_cast<double>(plan.size());
    most = std::max(most, times_most_trips * trips);
  }
  if (most == 0) most = 1;
  for (std::size_t lane = 0; lane < first_lanes.size(); ++lane)
    trips_[lane] = first_lanes[lane] * (mean > 0 ? mean : most);
  const double first = std::sqrt(trips_[first_lanes.size() - 1]);
  for (std::size_t lane = first_lanes.size(); lane < most_lanes; ++lane) {
    const double root = first + (std::sqrt(most) - first) *
                                    static_cast<double>(lane + 1 - first_lanes.size()) /
                                    (most_lanes - first_lanes.size());
    trips_[lane] = root * root;
  }
  for (std::size_t lane = 0; lane < most_lanes; ++lane)
    per_length_[lane] = trips_[lane] * model_.distance_cost;
}

/// The least that any reorder point gives. Where that is below 0, the credits stand for it.
WalkFloor::Values WalkFloor::safety_costs(std::size_t retailers, double variance) const {
  Values costs = {};
  const TotalLeadTimeDemand around_mean(model_.lead_time_demand, retailers, 0, variance);
  for (std::size_t lane = 0; lane < most_lanes; ++lane) {
    const double per_shortage = model_.shortage_cost * trips_[lane];
    if (per_shortage <= model_.holding_cost * (1 + 1e-6)) continue;
    const double safety_stock = around_mean.exceeded_with(model_.holding_cost / per_shortage);
    costs[lane] = std::max(0.0, (per_shortage * around_mean.shortage(safety_stock) +
                                 model_.holding_cost * safety_stock) *
                                    (1 - 1e-6));
  }
  return costs;
}

/// By the number of retailers, from 0, if they are the steadiest. The last holds for any more.
std::vector<WalkFloor::Values> WalkFloor::safety_costs() const {
  std::vector<double> variances;
  for (const Retailer& retailer : instance_.retailers) {
    if (has_stock_items(instance_.model)) break;
    RouteSummary alone;
    alone.add(model_, retailer);
    variances.push_back(alone.lead_time_variance);
  }
  std::ranges::sort(variances);
  variances.resize(std::min(variances.size(), most_in_safety_stock));
  std::vector<Values> costs(1);
  double variance = 0;
  for (const double one : variances) costs.push_back(safety_costs(costs.size(), variance += one));
  return costs;
}

/// The safety stock depends on the number of stops, which a table does not know. So each stop pays
/// its slope over the numbers that the plan's mean load allows, and a layer has the least rest.
void WalkFloor::set_layers(std::span<const RouteSize> plan) {
  std::vector<std::size_t> rising = units_;
  std::erase(rising, 0);
  std::ranges::sort(rising);
  const auto stops_with = [&](std::size_t units) {
    std::pair<std::size_t, std::size_t> stops;  // The fewest and the most.
    for (std::size_t carried = 0; carried < units && stops.first < rising.size(); ++stops.first)
      carried += rising[rising.size() - 1 - stops.first];
    for (std::size_t carried = 0;
         stops.second < rising.size() && (carried += rising[stops.second]) <= units;)
      ++stops.second;
    return stops;
  };
  const std::vector<Values> safety = safety_costs();
  const auto safety_of = [&](std::size_t stops) {
    return safety[std::min(stops, safety.size() - 1)];
  };
  const double mean_load = total_demand(instance_) / static_cast<double>(plan.size());
  const auto [few, many] = stops_with(std::min(top_, static_cast<std::size_t>(mean_load / unit_)));
  for (std::size_t lane = 0; lane < most_lanes && many > few && !may_be_piece(top_); ++lane) {
    per_stop_[lane] = std::max(0.0, safety_of(many)[lane] - safety_of(few)[lane]) /
                      static_cast<double>(many - few);
  }

  for (std::size_t units = 0; units <= top_; ++units) {
    const double demand = static_cast<double>(units) * unit_ * (1 - walk_rounding);
    Layer& layer = layers_.emplace_back(Layer{demand / model_.vehicle_capacity});
    if (!may_be_piece(units)) {
      layer.stock = model_.holding_cost * demand / 2;
      layer.safety.fill(unlimited);
      const auto [fewest, most] = stops_with(units);
      for (std::size_t stops = fewest; stops <= std::max(fewest, most); ++stops) {
        const Values whole = safety_of(stops);
        for (std::size_t lane = 0; lane < most_lanes; ++lane) {
          layer.safety[lane] = std::min(layer.safety[lane],
                                        whole[lane] - per_stop_[lane] * static_cast<double>(stops));
        }
      }
    }
    while (layer.first_lane + 1 < most_lanes && trips_[layer.first_lane + 1] <= layer.least_trips)
      ++layer.first_lane;
    for (std::size_t lane = layer.first_lane; lane < most_lanes; ++lane) {
      layer.least_fixed[lane] =
          least_between(layer, lane, 0) +
          std::min(layer.safety[lane], layer.safety[std::min(lane + 1, most_lanes - 1)]);
    }
  }
}

WalkFloor::Values WalkFloor::visit(std::size_t retailer, double round_trip) const {
  Values costs = {};
  if (!has_trips()) return costs;
  const double remainder = std::max(
      0.0, instance_.retailers[retailer].demand - static_cast<double>(units_[retailer]) * unit_);
  for (std::size_t lane = 0; lane < most_lanes; ++lane) {
    const double holding = lane + 1 < most_lanes ? model_.holding_cost / (2 * trips_[lane + 1]) : 0;
    costs[lane] = per_stop_[lane] + remainder * std::max(holding, floor_.rate(round_trip)) +
                  lead_time_means_[retailer] *
                      std::min(model_.holding_cost, model_.shortage_cost * trips_[lane]);
  }
  return costs;
}

/// The least cost of the trips' fixed part and the cycle stock, from this lane up to the next. Each
/// trip above the lane's also costs `slope`.
double WalkFloor::least_between(const Layer& layer, std::size_t lane, double slope) const {
  const double fixed = floor_.trip_cost(0);
  const double fewest = std::max(trips_[lane], layer.least_trips);
  double most = unlimited;
  if (lane + 1 < most_lanes) most = trips_[lane + 1];
  if (fixed + slope <= 0 && most == unlimited) return 0;
  const double best = fixed + slope > 0 ? std::sqrt(layer.stock / (fixed + slope)) : most;
  const double trips = std::clamp(best, fewest, most);
  return (fixed * trips + (layer.stock > 0 ? layer.stock / trips : 0)) * (1 - walk_rounding) +
         slope * (trips - trips_[lane]);
}

WalkFloor::Least WalkFloor::least(std::size_t units, const Values& sums, double round_trip,
                                  double to_beat) const {
  if (!has_trips()) return {sums[0] + model_.dispatch_cost * (1 - walk_rounding)};
  const Layer& layer = layers_[units];
  Least least;
  for (std::size_t lane = layer.first_lane; lane < most_lanes; ++lane) {
    const std::size_t next = std::min(lane + 1, most_lanes - 1);
    if (std::min(sums[lane], sums[next]) + layer.least_fixed[lane] >= std::min(to_beat, least.cost))
      continue;
    const double here = sums[lane] + layer.safety[lane];
    const double slope =
        next == lane ? model_.distance_cost * round_trip * (1 - walk_rounding)
                     : (sums[next] + layer.safety[next] - here) / (trips_[next] - trips_[lane]);
    const double cost = here + least_between(layer, lane, slope);
    if (cost < least.cost) least = {cost, lane};
  }
  return least;
}

}  // namespace clrip::exact
