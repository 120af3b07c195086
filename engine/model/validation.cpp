#include "engine/model/validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "clrip/depot_rules.hpp"
#include "clrip/detail/limits.hpp"
#include "clrip/detail/route_limits.hpp"
#include "engine/model/field_checks.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/roads.hpp"
#include "engine/model/side_rows.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::optional<std::string> find_depot_flaw(const Instance& instance, LimitRule rule) {
  const Depot* cheapest = nullptr;
  for (const Depot& depot : instance.depots) {
    if (depot.status == DepotStatus::closed) continue;
    if (cheapest == nullptr || depot.opening_cost < cheapest->opening_cost) cheapest = &depot;
  }
  if (cheapest == nullptr) return "no feasible solution: every depot is in force_closed";
  if (cheapest->opening_cost > rule(instance.model.budget)) {
    return fmt::format(
        "no feasible solution: the budget, {:.10g}, is below the opening cost of the cheapest "
        "depot, {} at {}",
        instance.model.budget, in_quotes(cheapest->id), cheapest->opening_cost);
  }
  const DepotRules rules(instance);
  if (rules.allows({}, rule)) return std::nullopt;
  return "no feasible solution: " + rules.find_breach({}).value_or("the budget is spent");
}

std::optional<std::string> find_demand_flaw(const Instance& instance, const DepotSet& usable,
                                            LimitRule rule) {
  const Model& model = instance.model;
  std::vector<double> capacities = {0};
  for (const std::size_t depot : usable) capacities.push_back(instance.depots[depot].capacity);
  std::ranges::sort(capacities, std::greater());
  capacities.resize(std::min(capacities.size(), model.max_open_depots.value_or(max_depots)));
  const double largest_depot = capacities.front();
  const double affordable_capacity = std::accumulate(capacities.begin(), capacities.end(), 0.0);
  const RouteLimits limits(model, rule);
  for (const Retailer& retailer : instance.retailers) {
    const auto flaw = [&](const std::string& cause) {
      return fmt::format("the demand of retailer {}, {}, {}", in_quotes(retailer.id),
                         retailer.demand, cause);
    };
    if (!limits.can_carry(retailer.demand)) {
      return "no feasible solution: " +
             flaw(model.fleet.empty()
                      ? fmt::format("is above the route capacity of {}", model.route_capacity)
                      : "is above the route capacity of every vehicle");
    }
    if (retailer.demand > rule(largest_depot)) {
      return "no feasible solution: " + flaw("is above the capacity of every affordable depot");
    }
  }
  if (total_demand(instance) > rule(affordable_capacity)) {
    return fmt::format(
        "no feasible solution: the total demand, {}, is above the capacity of the affordable "
        "depots, {}",
        total_demand(instance), affordable_capacity);
  }
  return std::nullopt;
}

/// Holds the demand against the largest vehicles that the counts and `max_routes` allow.
std::optional<std::string> find_count_flaw(const Instance& instance, const DepotSet& usable,
                                           LimitRule rule) {
  if (count_rows(instance).empty()) return std::nullopt;
  const std::size_t retailers = instance.retailers.size();
  std::size_t at_depots = 0;
  for (const std::size_t depot : usable)
    at_depots += std::min(instance.depots[depot].max_routes.value_or(retailers), retailers);
  const std::size_t most = std::min(at_depots, instance.model.max_routes.value_or(at_depots));

  const std::vector<Model> vehicles = vehicle_models(instance.model);
  const std::vector<std::size_t> counts = vehicle_counts(instance);
  std::vector<std::pair<double, std::size_t>> largest_first;
  for (std::size_t type = 0; type < vehicles.size(); ++type) {
    if (counts[type] > 0) largest_first.emplace_back(vehicles[type].route_capacity, counts[type]);
  }
  std::ranges::sort(largest_first, std::greater());
  std::size_t routes = 0;
  double room = 0;
  for (const auto& [capacity, count] : largest_first) {
    const std::size_t taken = std::min(count, most - routes);
    routes += taken;
    room += taken > 0 ? capacity * static_cast<double>(taken) : 0;
  }
  if (routes == 0) return "no feasible solution: the counts and max_routes allow no route";
  if (total_demand(instance) <= rule(room)) return std::nullopt;
  return fmt::format(
      "no feasible solution: the total demand is {:.10g}, and {} can carry {:.10g}, where the "
      "counts and max_routes allow no more routes",
      total_demand(instance), counted(routes, "route"), room);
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

std::optional<std::string> find_reach_flaw(const Instance& instance, const DepotSet& usable,
                                           LimitRule rule) {
  if (!limits_length(instance.model) && !has_missing_roads(instance)) return std::nullopt;
  std::vector<RouteLimits> fleet;
  for (const Model& vehicle : vehicle_models(instance.model)) fleet.emplace_back(vehicle, rule);
  const bool has_shortcuts = instance.distances || instance.model.metric == Metric::euclidean_round;
  std::vector<double> out;
  std::vector<double> back;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
    double reach = 0;
    for (const RouteLimits& vehicle : fleet) {
      if (vehicle.can_carry(instance.retailers[i].demand)) reach = std::max(reach, vehicle.reach());
    }
    reach = std::min(reach - instance.model.service_time, std::numeric_limits<double>::max());
    double trip = unlimited;
    for (auto depot = usable.begin(); depot != usable.end() && trip > reach; ++depot) {
      const std::size_t home = instance.retailers.size() + *depot;
      trip = std::min(
          trip, reference_distance(instance, home, i) + reference_distance(instance, i, home));
    }
    if (trip <= reach) continue;
    // Finding the shortest ways takes quadratic time. A search can still say that it found no plan.
    if (has_shortcuts && node_count(instance) > max_matrix_sites) return std::nullopt;
    if (has_shortcuts && out.empty()) {
      out = shortest_ways(instance, usable, false);
      back = shortest_ways(instance, usable, true);
    }
    if (has_shortcuts && out[i] + back[i] <= reach) continue;
    if (has_shortcuts && out[i] + back[i] == no_road) {
      return fmt::format(
          "no feasible solution: no road leads {} retailer {} {} a depot that can open",
          out[i] == no_road ? "to" : "from", in_quotes(instance.retailers[i].id),
          out[i] == no_road ? "from" : "to");
    }
    if (trip == no_road) trip = out[i] + back[i];
    return fmt::format(
        "no feasible solution: retailer {} is {:.6g} there and back from the nearest depot that "
        "can open, and max_route_length allows it {:.6g}",
        in_quotes(instance.retailers[i].id), trip, reach);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_obstacle(const Instance& instance, LimitRule rule) {
  if (auto flaw = find_depot_flaw(instance, rule)) return flaw;
  const DepotRules rules(instance);
  DepotSet usable;
  for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
    if (rules.is_usable(depot, rule)) usable.push_back(depot);
  }
  if (auto flaw = find_demand_flaw(instance, usable, rule)) return flaw;
  if (auto flaw = find_count_flaw(instance, usable, rule)) return flaw;
  return find_reach_flaw(instance, usable, rule);
}

std::optional<std::string> find_flaw(const Instance& instance) {
  if (auto flaw = find_bad_field(instance)) return flaw;
  return find_obstacle(instance, outer_limit);
}

bool suits_heuristics(const Instance& instance) {
  return !find_obstacle(instance, working_limit);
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
