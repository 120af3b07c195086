#include "engine/model/validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/model/depot_rules.hpp"
#include "engine/model/fleet_pricer.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/limits.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/route_limits.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// The readers check this too, but a user of the library can put any number in an instance.
bool is_amount(double value) {
  return value >= 0 && value < unlimited;
}

std::optional<std::string> find_vehicle_flaw(const Model& model) {
  if (!(model.max_route_length > 0)) return "max_route_length must be above 0";
  if (!(model.route_capacity > 0)) return "route_capacity must be above 0";
  for (const double cost :
       {model.dispatch_cost, model.distance_cost, model.order_cost, model.shortage_cost}) {
    if (!is_amount(cost)) return fmt::format("a cost of the model cannot be {}", cost);
  }
  if (model.objective != Objective::inventory) return std::nullopt;
  // A detour can then be shorter than the direct way, which the bounds of exact rule out.
  if (model.metric == Metric::euclidean_round)
    return "the metric euclidean_round needs the distance objective";
  if (!(model.vehicle_capacity > 0 && model.holding_cost > 0))
    return "vehicle_capacity and holding_cost must be above 0";
  const LeadTimeDemand& lead = model.lead_time_demand;
  if (lead.distribution == Distribution::uniform && lead.min > lead.max) {
    return fmt::format("lead_time_demand has min {} above max {}", lead.min, lead.max);
  }
  if (fixed_cost_in_quantity(model) <= 0) {
    return "equation (14) needs a fixed cost above 0: set dispatch_cost, or order_cost with "
           "order_cost_in_quantity";
  }
  return std::nullopt;
}

std::optional<std::string> find_model_flaw(const Model& model) {
  const std::vector<Model> vehicles = vehicle_models(model);
  for (std::size_t type = 0; type < vehicles.size(); ++type) {
    const std::optional<std::string> flaw = find_vehicle_flaw(vehicles[type]);
    if (!flaw) continue;
    return model.fleet.empty()
               ? *flaw
               : fmt::format("vehicle {}: {}", in_quotes(model.fleet[type].name), *flaw);
  }
  return std::nullopt;
}

std::optional<std::string> find_distance_flaw(const Instance& instance) {
  const std::size_t nodes = node_count(instance);
  for (std::size_t node = 0; node < nodes; ++node) {
    const Point at = position_of(instance, node);
    const bool is_on_earth = std::abs(at.y) <= 90 && at.x >= -180 && at.x <= 360;
    if (instance.model.metric == Metric::great_circle ? is_on_earth : std::isfinite(at.x + at.y))
      continue;
    return fmt::format("{} is at x {} and y {}, which is no place under this metric",
                       in_quotes(id_of(instance, node)), at.x, at.y);
  }
  if (!instance.distances) {
    return instance.has_positions ? std::nullopt
                                  : std::optional("the sites have neither positions nor distances");
  }
  const std::vector<double>& matrix = *instance.distances;
  if (matrix.size() != nodes * nodes) return fmt::format("the distances must be {0} by {0}", nodes);
  for (std::size_t from = 0; from < nodes; ++from) {
    for (std::size_t to = 0; to < nodes; ++to) {
      const double way = matrix[from * nodes + to];
      if (from == to ? way == 0 : is_amount(way)) continue;
      return fmt::format("the distance from {} to {} cannot be {}",
                         in_quotes(id_of(instance, from)), in_quotes(id_of(instance, to)), way);
    }
  }
  return std::nullopt;
}

std::optional<std::string> find_depot_flaw(const Instance& instance) {
  const Depot* cheapest = nullptr;
  for (const Depot& depot : instance.depots) {
    if (!is_amount(depot.opening_cost))
      return fmt::format("the opening cost of depot {} cannot be {}", in_quotes(depot.id),
                         depot.opening_cost);
    if (depot.status == DepotStatus::closed) continue;
    if (cheapest == nullptr || depot.opening_cost < cheapest->opening_cost) cheapest = &depot;
  }
  if (cheapest == nullptr) return "no feasible solution: every depot is in force_closed";
  if (instance.model.max_open_depots == 0U) return "max_open_depots must be above 0";
  if (cheapest->opening_cost > working_limit(instance.model.budget)) {
    return fmt::format(
        "no feasible solution: the budget, {:.10g}, is below the opening cost of the cheapest "
        "depot, {} at {}",
        instance.model.budget, in_quotes(cheapest->id), cheapest->opening_cost);
  }
  if (const auto breach = DepotRules(instance).find_breach({}))
    return "no feasible solution: " + *breach;
  return std::nullopt;
}

std::optional<std::string> find_demand_flaw(const Instance& instance, const DepotSet& usable) {
  const Model& model = instance.model;
  std::vector<double> capacities = {0};
  for (const std::size_t depot : usable) capacities.push_back(instance.depots[depot].capacity);
  std::ranges::sort(capacities, std::greater());
  capacities.resize(std::min(capacities.size(), model.max_open_depots.value_or(max_depots)));
  const double largest_depot = capacities.front();
  const double affordable_capacity = std::accumulate(capacities.begin(), capacities.end(), 0.0);
  const RouteLimits limits(model);
  for (const Retailer& retailer : instance.retailers) {
    const auto flaw = [&](const std::string& cause) {
      return fmt::format("the demand of retailer {}, {}, {}", in_quotes(retailer.id),
                         retailer.demand, cause);
    };
    if (!(retailer.demand >= 0)) return flaw("must not be below 0");
    if (retailer.demand == 0 && model.objective == Objective::inventory) {
      return flaw("must be above 0; leave the retailer out");
    }
    if (!limits.can_carry(retailer.demand)) {
      return "no feasible solution: " +
             flaw(model.fleet.empty()
                      ? fmt::format("is above the route capacity of {}", model.route_capacity)
                      : "is above the route capacity of every vehicle");
    }
    if (retailer.demand > working_limit(largest_depot)) {
      return "no feasible solution: " + flaw("is above the capacity of every affordable depot");
    }
  }
  if (total_demand(instance) > working_limit(affordable_capacity)) {
    return fmt::format(
        "no feasible solution: the total demand, {}, is above the capacity of the affordable "
        "depots, {}",
        total_demand(instance), affordable_capacity);
  }
  return std::nullopt;
}

/// The shortest way from any of these depots to each retailer, or back, if it may lead through
/// other retailers. This is Dijkstra's algorithm.
std::vector<double> shortest_ways(const Instance& instance, const DepotSet& depots, bool is_back) {
  const std::size_t count = instance.retailers.size();
  std::vector<double> ways(count, unlimited);
  std::vector<std::size_t> open(count);
  std::iota(open.begin(), open.end(), 0U);
  const auto go_on_from = [&](std::size_t node, double so_far) {
    for (const std::size_t next : open) {
      const double leg = reference_distance(instance, is_back ? next : node, is_back ? node : next);
      ways[next] = std::min(ways[next], so_far + leg);
    }
  };
  for (const std::size_t depot : depots) go_on_from(count + depot, 0);
  while (!open.empty()) {
    const std::size_t nearest = std::ranges::min(open, {}, [&](std::size_t i) { return ways[i]; });
    std::erase(open, nearest);
    go_on_from(nearest, ways[nearest]);
  }
  return ways;
}

std::optional<std::string> find_reach_flaw(const Instance& instance, const DepotSet& usable) {
  if (!limits_length(instance.model)) return std::nullopt;
  const FleetPricer fleet(instance.model);
  const bool has_shortcuts = instance.distances || instance.model.metric == Metric::euclidean_round;
  std::vector<double> out;
  std::vector<double> back;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
    const double reach = fleet.reach_with(instance.retailers[i].demand);
    double trip = unlimited;
    for (auto depot = usable.begin(); depot != usable.end() && trip > reach; ++depot) {
      const std::size_t home = instance.retailers.size() + *depot;
      trip = std::min(
          trip, reference_distance(instance, home, i) + reference_distance(instance, i, home));
    }
    if (trip <= reach) continue;
    if (has_shortcuts && out.empty()) {
      out = shortest_ways(instance, usable, false);
      back = shortest_ways(instance, usable, true);
    }
    if (has_shortcuts && out[i] + back[i] <= reach) continue;
    return fmt::format(
        "no feasible solution: retailer {} is {:.6g} there and back from the nearest depot that "
        "can open, and max_route_length allows it {:.6g}",
        in_quotes(instance.retailers[i].id), trip, reach);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_flaw(const Instance& instance) {
  if (instance.depots.empty() || instance.retailers.empty()) {
    return "an instance needs at least one depot and one retailer";
  }
  if (instance.depots.size() > max_depots || instance.retailers.size() > max_retailers) {
    return fmt::format("past the limit of {} depots and {} retailers", max_depots, max_retailers);
  }
  if (auto flaw = find_model_flaw(instance.model)) return flaw;
  if (auto flaw = find_distance_flaw(instance)) return flaw;
  if (auto flaw = find_depot_flaw(instance)) return flaw;
  const DepotRules rules(instance);
  DepotSet usable;
  for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
    if (rules.is_usable(depot)) usable.push_back(depot);
  }
  if (auto flaw = find_demand_flaw(instance, usable)) return flaw;
  return find_reach_flaw(instance, usable);
}

bool has_depot_capacities(const Instance& instance) {
  const double demand = total_demand(instance);
  return std::ranges::any_of(instance.depots,
                             [&](const Depot& depot) { return depot.capacity < demand; });
}

double total_demand(const Instance& instance) {
  double total = 0;
  for (const Retailer& retailer : instance.retailers) total += retailer.demand;
  return total;
}

}  // namespace clrip
