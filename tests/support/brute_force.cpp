#include "tests/support/brute_force.hpp"

#include <algorithm>

#include "engine/model/geometry.hpp"
#include "engine/model/reference_pricing.hpp"

namespace clrip::test {
namespace {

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
    if (route.demand > instance.model.route_capacity) continue;
    do {
      if (!instance.distances && order.front() > order.back()) continue;
      std::size_t at = home;
      route.length = reference_distance(instance, order.back(), home);
      for (const std::size_t stop : order) {
        route.length += reference_distance(instance, at, stop);
        at = stop;
      }
      costs[set] = std::min(costs[set], price_route(instance.model, route).cost.total());
    } while (std::next_permutation(order.begin(), order.end()));
  }
  return costs;
}

}  // namespace

double brute_force_optimum(const Instance& instance) {
  std::vector<std::vector<double>> routes;
  routes.reserve(instance.depots.size());
  for (std::size_t home = instance.retailers.size(); home < node_count(instance); ++home) {
    routes.push_back(route_costs(instance, home));
  }
  double optimum = unlimited;
  for (std::size_t open = 1; open < std::size_t{1} << routes.size(); ++open) {
    std::vector<double> least(routes[0].size(), unlimited);
    least[0] = 0;
    for (std::size_t depot = 0; depot < routes.size(); ++depot) {
      if ((open >> depot & 1U) == 0) continue;
      least[0] += instance.depots[depot].opening_cost;
      for (std::size_t set = 1; set < least.size(); ++set)
        least[set] = std::min(least[set], routes[depot][set]);
    }
    if (least[0] > instance.model.budget) continue;
    for (std::size_t set = 1; set < least.size(); ++set) {
      for (std::size_t part = (set - 1) & set; part > 0; part = (part - 1) & set) {
        least[set] = std::min(least[set], least[part] + least[set ^ part]);
      }
    }
    optimum = std::min(optimum, least[0] + least.back());
  }
  return optimum;
}

}  // namespace clrip::test
