#include "engine/algorithms/exact/cost_shares.hpp"

#include "clrip/detail/cycle_cost.hpp"

namespace clrip::exact {
namespace {

/// Added to every weight, so that weights which are all 0 give equal shares.
constexpr double least_weight = 1e-9;

}  // namespace

std::vector<CostShare> share_costs(const Instance& instance, const Distances& distances,
                                   std::span<const Column> solution) {
  const bool goes_by_demand = instance.model.objective == Objective::inventory;
  const CycleCost costs(instance.model);
  std::vector<CostShare> shares(instance.retailers.size());
  std::vector<double> depot_weights(instance.depots.size());
  for (const auto& [route, cost, vehicle, amounts] : solution) {
    double route_weight = 0;
    for (const std::size_t& stop : route.retailers) {
      const double size = goes_by_demand ? instance.retailers[stop].demand : 1;
      double trip = distances.depot_legs(route.depot, {&stop, 1});
      if (trip == no_road)
        trip = distances.path(route.retailers) + distances.depot_legs(route.depot, route.retailers);
      double next_trip = no_road;
      for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
        if (depot != route.depot)
          next_trip = std::min(next_trip, distances.depot_legs(depot, {&stop, 1}));
      }
      if (next_trip == no_road) next_trip = trip;
      shares[stop] = {size * costs.rate(trip) + least_weight,
                      size * std::max(next_trip - trip, 0.0) + least_weight};
      route_weight += shares[stop].of_route;
      depot_weights[route.depot] += shares[stop].of_depot;
    }
    for (const std::size_t stop : route.retailers) shares[stop].of_route *= cost / route_weight;
  }
  for (const auto& [route, cost, vehicle, amounts] : solution) {
    const double per_weight =
        instance.depots[route.depot].opening_cost / depot_weights[route.depot];
    for (const std::size_t stop : route.retailers) shares[stop].of_depot *= per_weight;
  }
  return shares;
}

}  // namespace clrip::exact
