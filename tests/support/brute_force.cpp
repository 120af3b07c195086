#include "tests/support/brute_force.hpp"

#include <algorithm>
#include <bit>

#include "engine/model/geometry.hpp"
#include "engine/model/reference_pricing.hpp"

namespace clrip::test {
namespace {

/// As docs/model.md words it.
bool is_above(double amount, double limit) {
  return amount > limit * (1 + 1e-12);
}

/// By the cheapest vehicle that can drive it, or `unlimited`.
double cost_of_summary(const Model& model, const RouteSummary& route) {
  if (route.length == no_road) return unlimited;
  double least = unlimited;
  for (const VehicleType& type : model.fleet.empty() ? std::vector<VehicleType>(1) : model.fleet) {
    if (is_above(route.demand, type.route_capacity.value_or(model.route_capacity)) ||
        is_above(route.length + model.service_time * static_cast<double>(route.retailers),
                 type.max_route_length.value_or(model.max_route_length)))
      continue;
    Model own = model;
    own.vehicle_capacity = type.vehicle_capacity.value_or(model.vehicle_capacity);
    own.dispatch_cost = type.dispatch_cost.value_or(model.dispatch_cost);
    own.distance_cost = type.distance_cost.value_or(model.distance_cost);
    least = std::min(least, price_route(own, route).cost.total());
  }
  return least;
}

bool may_open(const Instance& instance, std::size_t open) {
  for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
    if (instance.depots[depot].status ==
        ((open >> depot & 1U) != 0 ? DepotStatus::closed : DepotStatus::open))
      return false;
  }
  const auto count = static_cast<std::size_t>(std::popcount(open));
  return count >= instance.model.min_open_depots &&
         count <= instance.model.max_open_depots.value_or(count);
}

/// For each set of retailers, the cheapest route from the depot.
std::vector<double> route_costs(const Instance& instance, std::size_t home) {
  std::vector<double> costs(std::size_t{1} << instance.retailers.size(), unlimited);
  for (std::size_t set = 1; set < costs.size(); ++set) {
    RouteSummary route;
    std::vector<std::size_t> order;
    for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
      if ((set >> i & 1U) == 0) continue;
      route.add(instance.model, instance.retailers[i]);
      order.push_back(i);
    }
    if (instance.model.fleet.empty() && is_above(route.demand, instance.model.route_capacity))
      continue;
    do {
      if (!instance.distances && order.front() > order.back()) continue;
      std::size_t at = home;
      route.length = reference_distance(instance, order.back(), home);
      for (const std::size_t stop : order) {
        route.length += reference_distance(instance, at, stop);
        at = stop;
      }
      costs[set] = std::min(costs[set], cost_of_summary(instance.model, route));
    } while (std::next_permutation(order.begin(), order.end()));
  }
  return costs;
}

/// For each set of retailers, the cheapest routes from the depot that serve it within its capacity.
std::vector<double> depot_costs(const Instance& instance, std::size_t depot) {
  std::vector<double> least = route_costs(instance, instance.retailers.size() + depot);
  for (std::size_t set = 1; set < least.size(); ++set) {
    for (std::size_t part = (set - 1) & set; part > 0; part = (part - 1) & set)
      least[set] = std::min(least[set], least[part] + least[set ^ part]);
    double demand = 0;
    for (std::size_t i = 0; i < instance.retailers.size(); ++i)
      demand += (set >> i & 1U) != 0 ? instance.retailers[i].demand : 0;
    if (is_above(demand, instance.depots[depot].capacity)) least[set] = unlimited;
  }
  return least;
}

}  // namespace

double cost_of_route(const Instance& instance, const Route& route) {
  RouteSummary summary;
  const std::size_t home = instance.retailers.size() + route.depot;
  std::size_t at = home;
  for (const std::size_t stop : route.retailers) {
    summary.add(instance.model, instance.retailers[stop]);
    summary.length += reference_distance(instance, at, stop);
    at = stop;
  }
  summary.length += reference_distance(instance, at, home);
  return cost_of_summary(instance.model, summary);
}

double brute_force_optimum(const Instance& instance) {
  std::vector<std::vector<double>> costs(instance.depots.size());
  for (std::size_t depot = 0; depot < costs.size(); ++depot)
    costs[depot] = depot_costs(instance, depot);
  double optimum = unlimited;
  for (std::size_t open = 1; open < std::size_t{1} << costs.size(); ++open) {
    if (!may_open(instance, open)) continue;
    std::vector<double> least(costs[0].size(), unlimited);  // By the open depots so far.
    least[0] = 0;
    double opening = 0;
    for (std::size_t depot = 0; depot < costs.size(); ++depot) {
      if ((open >> depot & 1U) == 0) continue;
      opening += instance.depots[depot].opening_cost;
      for (std::size_t set = least.size() - 1; set > 0; --set) {
        for (std::size_t part = set; part > 0; part = (part - 1) & set)
          least[set] = std::min(least[set], least[set ^ part] + costs[depot][part]);
      }
    }
    if (!is_above(opening, instance.model.budget))
      optimum = std::min(optimum, opening + least.back());
  }
  return optimum;
}

}  // namespace clrip::test
