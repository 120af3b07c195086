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

/// Tries each route for the first retailer that has none yet, from each depot and with each type.
/// It only skips what would be too dear even if the other retailers had no limits to keep to.
class Enumeration {
 public:
  Enumeration(const Instance& instance, const Solution& start, std::size_t max_moved)
      : instance_(instance),
        types_(instance.model.fleet.empty() ? std::vector<VehicleType>(1) : instance.model.fleet),
        max_moved_(max_moved),
        at_depot_(instance.depots.size()),
        stays_at_(instance.depots.size()),
        floors_(std::size_t{1} << instance.retailers.size(), unlimited) {
    for (const Route& route : start.routes) {
      for (const std::size_t stop : route.retailers) {
        stays_at_[route.depot] |= std::size_t{1} << stop;
        in_start_ |= std::size_t{1} << stop;
      }
    }
    for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
      for (std::size_t type = 0; type < types_.size(); ++type) {
        Instance alone = instance;
        alone.model.fleet = {types_[type]};
        choices_.push_back({depot, type, route_costs(alone, instance.retailers.size() + depot)});
        for (std::size_t set = 1; set < floors_.size(); ++set)
          floors_[set] = std::min(floors_[set], choices_.back().costs[set]);
      }
    }
    floors_[0] = 0;
    for (std::size_t set = 1; set < floors_.size(); ++set) {
      for (std::size_t part = (set - 1) & set; part > 0; part = (part - 1) & set)
        floors_[set] = std::min(floors_[set], floors_[part] + floors_[set ^ part]);
    }
  }

  double optimum() {
    serve(floors_.size() - 1, 0, 0);
    return best_;
  }

 private:
  struct Choice {
    std::size_t depot;
    std::size_t type;
    std::vector<double> costs;
  };

  /// The cheapest allowed set of open depots that has all those in use.
  [[nodiscard]] double opening() const {
    std::size_t used = 0;
    for (const Choice* route : routes_) used |= std::size_t{1} << route->depot;
    double least = unlimited;
    for (std::size_t open = 1; open < std::size_t{1} << at_depot_.size(); ++open) {
      double cost = 0;
      for (std::size_t depot = 0; depot < at_depot_.size(); ++depot)
        cost += (open >> depot & 1U) != 0 ? instance_.depots[depot].opening_cost : 0;
      if ((open & used) == used && may_open(instance_, open) &&
          !is_above(cost, instance_.model.budget))
        least = std::min(least, cost);
    }
    return least;
  }

  [[nodiscard]] bool admits(const Choice& next, std::size_t set) const {
    std::size_t from_depot = 0;
    std::size_t of_type = 0;
    for (const Choice* route : routes_) {
      from_depot += route->depot == next.depot ? 1U : 0U;
      of_type += route->type == next.type ? 1U : 0U;
    }
    double demand = 0;
    for (std::size_t i = 0; i < instance_.retailers.size(); ++i)
      demand += ((set | at_depot_[next.depot]) >> i & 1U) != 0 ? instance_.retailers[i].demand : 0;
    const Depot& depot = instance_.depots[next.depot];
    return routes_.size() != instance_.model.max_routes && from_depot != depot.max_routes &&
           of_type != types_[next.type].count && !is_above(demand, depot.capacity);
  }

  void serve(std::size_t left, double cost, std::size_t moved) {
    const double so_far = cost + opening();
    if (moved > max_moved_ || so_far + floors_[left] >= best_) return;
    if (left == 0) best_ = so_far;
    for (std::size_t set = left; set > 0; set = (set - 1) & left) {
      if ((set >> std::countr_zero(left) & 1U) == 0) continue;
      for (const Choice& next : choices_) {
        if (so_far + next.costs[set] + floors_[left ^ set] >= best_ || !admits(next, set)) continue;
        routes_.push_back(&next);
        at_depot_[next.depot] ^= set;
        serve(left ^ set, cost + next.costs[set],
              moved + static_cast<std::size_t>(
                          std::popcount(set & in_start_ & ~stays_at_[next.depot])));
        at_depot_[next.depot] ^= set;
        routes_.pop_back();
      }
    }
  }

  const Instance& instance_;
  std::vector<VehicleType> types_;
  std::size_t max_moved_;
  std::vector<Choice> choices_;
  std::vector<const Choice*> routes_;
  // These hold sets of retailers, a bit for each.
  std::vector<std::size_t> at_depot_;
  std::vector<std::size_t> stays_at_;
  std::size_t in_start_ = 0;
  std::vector<double> floors_;
  double best_ = unlimited;
};

}  // namespace

double enumerated_optimum(const Instance& instance, const Solution& start, std::size_t max_moved) {
  return Enumeration(instance, start, max_moved).optimum();
}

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
