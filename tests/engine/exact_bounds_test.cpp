#include "engine/algorithms/exact/ascent.hpp"
#include "engine/algorithms/exact/cut_finder.hpp"
#include "engine/model/cost_floor.hpp"
#include "engine/model/linear_floors.hpp"
#include "engine/model/validation.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/testing.hpp"

// The parts of exact's bound, each held against every route of a small instance.

namespace clrip::test {
namespace {

Instance varied_instance(Random& random, int trial, std::size_t depots, std::size_t retailers) {
  Instance instance = trial % 4 == 0 ? generated(depots, retailers, random.below(1000))
                                     : random_instance(random, depots, retailers);
  if (trial % 8 == 4) instance.model.vehicle_capacity = 300 + 2700 * random.unit();
  if (trial % 3 == 1) make_classical(random, instance);
  if (trial % 7 == 5) add_random_matrix(random, instance, trial % 2 == 0);
  return instance;
}

/// Calls `use(route, cost)` for each allowed route from depot 0, in every order.
void for_each_route(const Instance& instance, const std::function<void(const Route&, double)>& use,
                    const Route& start = {}) {
  for (std::size_t next = 0; next < instance.retailers.size(); ++next) {
    if (std::ranges::count(start.retailers, next) > 0) continue;
    Route route = start;
    route.retailers.push_back(next);
    const double cost = cost_of_route(instance, route);
    if (cost == unlimited) continue;
    use(route, cost);
    for_each_route(instance, use, route);
  }
}

/// Prizes that make some routes gain and others lose, and a cut of each kind.
exact::Duals random_duals(Random& random, const Instance& instance) {
  exact::Duals duals;
  duals.prizes.emplace_back(instance.retailers.size());
  double size = 0;
  for_each_route(instance, [&](const Route& route, double cost) {
    if (route.retailers.size() > 1) return;
    duals.prizes[0][route.retailers[0]] = cost * (1.1 * random.unit() - 0.1);
    size = std::abs(cost);
  });
  duals.cuts = {{Cut::Kind::capacity, {1, 3}}, {Cut::Kind::subset_row, {0, 1, 2}}};
  duals.cut_prizes = {random.chance(0.5) ? 0 : 0.3 * size * random.unit(),
                      -0.3 * size * random.unit()};
  return duals;
}

double reduced_cost(const Route& route, double cost, const exact::Duals& duals) {
  for (const std::size_t stop : route.retailers) cost -= duals.prizes[0][stop];
  for (std::size_t i = 0; i < duals.cuts.size(); ++i)
    cost -= duals.cuts[i].count(route) * duals.cut_prizes[i];
  return cost;
}

TEST(RouteSearch, FindsTheBestRouteOrOwnsUpToItWithEveryKindOfTable) {
  Random random(1);
  const Stop never;
  for (int trial = 0; trial < 120; ++trial) {
    const Instance instance = varied_instance(random, trial, 1, 5);
    const exact::Duals duals = random_duals(random, instance);
    // The search need only answer for the cheapest order of each set of retailers.
    double lowest = 0;
    std::map<std::uint64_t, std::pair<double, double>> cheapest;
    for_each_route(instance, [&](const Route& route, double cost) {
      const std::pair order(cost, reduced_cost(route, cost, duals));
      auto& known = cheapest.try_emplace(key_of(route), order).first->second;
      known = std::min(known, order);
      lowest = std::min(lowest, order.second);
    });
    double least = 0;
    for (const auto& entry : cheapest) least = std::min(least, entry.second.second);
    const Distances distances(instance);
    const Distances shortest = distances.shortest_ways(never);
    const auto search =
        exact::make_route_search(instance, CostFloor(instance), distances, shortest);
    for (std::size_t tables = 0; tables <= (trial % 5 == 0 ? 4U : 2U); ++tables) {
      exact::SearchHistory history{.tables = tables};
      for (const std::uint64_t most_paths : {1, 3, 1'000'000, 1'000'000}) {
        double found = 0;
        double missed = 0;
        history.options_weighed = 0;
        for (const std::size_t first : search->aim_at(0, duals, 0, most_paths, history, never)) {
          missed = std::min(missed, search->explore(first, 0, [&](const Column&, double reduced) {
            found = std::min(found, reduced);
            return reduced;
          }));
        }
        const double rounding = 1e-6 * (1 + std::abs(least));
        ASSERT_GE(found, lowest - rounding) << trial << ", " << tables;
        ASSERT_LE(std::min(found, missed), least + rounding) << trial << ", " << tables;
      }
    }
  }
}

TEST(LinearFloors, TheLeastIsBelowTheFloorAndCloseToIt) {
  Random random(2);
  double looseness = 0;
  constexpr int trials = 3000;
  for (int trial = 0; trial < trials; ++trial) {
    Instance instance = generated(1, 1);
    instance.model.vehicle_capacity = 200 * std::pow(20, random.unit());
    const CostFloor floor(instance);
    const double length = 20 + 300 * random.unit();
    const double demand = 200 + 2800 * random.unit();
    const double way = length / 2 * (0.8 + 0.2 * random.unit());
    const std::array<double, 2> round_trips = {2 * way, 16};
    const LoadGrid grid{25, 120};
    const LinearFloors floors(instance.model, grid, round_trips, 1);
    const std::size_t units = grid.units_in(demand);
    const double remainder = floor.rate(2 * way) * (demand - 25 * static_cast<double>(units));
    double least = unlimited;
    for (std::size_t i = 0; i < LinearFloors::most; ++i) {
      least = std::min(
          least, floors.constants(round_trips[0], units)[i] + floors.per_length()[i] * length +
                     floors.per_demand()[i] * demand + floors.per_remainder()[i] * remainder);
    }
    const double exactly = floor.cycle_cost(floor.rate(length) * demand);
    ASSERT_LE(least, exactly * (1 + 1e-12)) << trial;
    looseness += (1 - least / exactly) / trials;
  }
  EXPECT_LT(looseness, 0.01);
}

TEST(Cuts, AreFoundInHalfRoutesRoundATriangle) {
  Instance instance = generated(1, 3);
  const std::array<Route, 3> routes = {{{0, {0, 1}}, {0, {1, 2}}, {0, {2, 0}}}};
  std::vector<exact::Fraction> halves;
  halves.reserve(routes.size());
  for (const Route& route : routes) halves.push_back({&route, 0.5});
  for (Retailer& retailer : instance.retailers) retailer.demand = 1001;
  EXPECT_EQ(exact::find_broken_cuts(instance, halves, true),
            (std::vector<Cut>{{Cut::Kind::capacity, {0, 1, 2}, 2},
                              {Cut::Kind::subset_row, {0, 1, 2}, 1}}));
  for (Retailer& retailer : instance.retailers) retailer.demand = 1000;
  EXPECT_EQ(exact::find_broken_cuts(instance, halves, true),
            (std::vector<Cut>{{Cut::Kind::subset_row, {0, 1, 2}, 1}}));
}

TEST(Ascent, StaysBelowTheOptimumAndComesCloseToIt) {
  Random random(3);
  std::vector<double> shortfalls;
  for (int trial = 0; trial < 40; ++trial) {
    Instance instance = varied_instance(random, trial, 3, 6);
    if (trial % 2 == 1) add_depot_capacities(random, instance);
    const double optimum = brute_force_optimum(instance);
    if (optimum == unlimited) continue;
    const Outcome start = solve(instance, {"lns", 1, {{"iterations", "300"}}});
    Stop never;
    const Distances distances(instance);
    exact::Pricing pricing(instance, distances, cost_of(start), 1, never);
    const double bound = exact::ascend(instance, pricing, {start.solution, cost_of(start)}, never,
                                       [](double /*bound*/, std::uint64_t /*paths*/) {})
                             .bound;
    ASSERT_LE(bound, optimum + 1e-9 * std::abs(optimum)) << trial;
    shortfalls.push_back((optimum - bound) / std::abs(optimum));
  }
  std::ranges::sort(shortfalls);
  EXPECT_LT(shortfalls[shortfalls.size() / 3], 0.005);
}

}  // namespace
}  // namespace clrip::test
