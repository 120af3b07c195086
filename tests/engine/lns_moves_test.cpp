#include <set>

#include <numeric>

#include "engine/algorithms/lns/depot_sets.hpp"
#include "engine/algorithms/lns/neighbours.hpp"
#include "engine/algorithms/lns/recreate.hpp"
#include "engine/algorithms/lns/ruin.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/validation.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/testing.hpp"

// Ruin, recreate and undo on their own, held against the reference evaluator.

namespace clrip::test {
namespace {

constexpr double overload_price = 0.7;
constexpr double toll = 35;

Instance with_tight_depots(std::uint64_t seed, bool has_matrix) {
  Instance instance = generated(3, 14, seed);
  instance.model.route_capacity = 1800;
  for (Depot& depot : instance.depots) depot.capacity = 0.36 * total_demand(instance);
  Random random(seed);
  if (has_matrix) add_random_matrix(random, instance, false);
  return instance;
}

/// The parts of a search, with every retailer served.
struct Workbench {
  explicit Workbench(std::uint64_t seed)
      : instance(with_tight_depots(seed, seed % 2 == 0)), random(seed) {
    routing.assign({});
    homes.use(depots, true);
    std::vector<lns::Tariff> terms;
    for (const Depot& depot : instance.depots)
      terms.push_back({depot.capacity, overload_price, toll});
    routing.ledger().set_tariffs(terms);
    for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
      insert(static_cast<SiteIndex>(i));
      routing.commit();
    }
  }

  [[nodiscard]] Solution solution() const { return routing.solution(); }

  void insert(SiteIndex stop) {
    recreate.survey(neighbours.of(stop), {&stop, 1});
    recreate.insert(stop);
  }

  /// The routes' cost and what the depots charge; unlimited if a route is not allowed.
  [[nodiscard]] double objective_of(const Solution& routes) const {
    double total = 0;
    std::vector<double> loads(instance.depots.size());
    for (const Route& route : routes.routes) {
      total += cost_of_route(instance, route);
      for (const std::size_t stop : route.retailers)
        loads[route.depot] += instance.retailers[stop].demand;
    }
    for (const std::size_t depot : depots)
      total += overload_price * std::max(0.0, loads[depot] - instance.depots[depot].capacity);
    return total + toll * static_cast<double>(lns::depots_of(routes).size());
  }

  /// Whether the trial's rise is that from this solution to the present one.
  [[nodiscard]] bool has_risen_from(const Solution& before) const {
    return close(objective_of(before) + routing.rise(), objective_of(solution()));
  }

  std::vector<SiteIndex> ruin(double size) {
    const std::size_t retailers = instance.retailers.size();
    std::vector<SiteIndex> removed;
    lns::ruin(routing, neighbours.of(random.below(retailers)), retailers, size, random, removed);
    return removed;
  }

  Instance instance;
  Random random;
  DepotSet depots = {0, 1, 2};
  Distances distances{instance};
  lns::Neighbours neighbours{instance, distances};
  SideRows rows{instance};
  lns::Routing<UniformPricer> routing{instance, distances, rows, UniformPricer(instance.model)};
  lns::Homes<UniformPricer> homes{instance.retailers.size(), distances, routing};
  lns::Recreate<UniformPricer> recreate{instance, distances, neighbours, routing, homes, random};
};

TEST(Squeeze, FavoursUnevenLoadsAndLeavesNoTrace) {
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    Workbench bench(seed);
    bench.routing.squeeze(500);
    const auto surcharge = [&](double demand) { return bench.routing.surcharge(demand); };
    EXPECT_NEAR(surcharge(1800), 500, 1e-6);
    EXPECT_LT(surcharge(1500) + surcharge(300), 2 * surcharge(900));
    for (const SiteIndex stop : bench.ruin(5)) bench.insert(stop);
    bench.routing.commit();
    EXPECT_TRUE(bench.routing.is_sound());
    const double squeezed = bench.routing.route_cost();
    bench.routing.end_squeeze();
    EXPECT_LT(bench.routing.route_cost(), squeezed);
    for (Depot& depot : bench.instance.depots) depot = {depot.id, depot.at};
    EXPECT_TRUE(
        close(bench.routing.route_cost(), evaluate(bench.instance, bench.solution()).cost.total()));
  }
}

TEST(Ruin, TakesOutWhatItNamesAndKeepsTheRestInOrder) {
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    Workbench bench(seed);
    const Solution before = bench.solution();
    Solution expected = before;
    const std::vector<SiteIndex> removed = bench.ruin(5);
    ASSERT_FALSE(removed.empty());
    std::size_t erased = 0;
    for (Route& route : expected.routes) {
      erased += std::erase_if(
          route.retailers, [&](std::size_t stop) { return std::ranges::count(removed, stop) > 0; });
    }
    std::erase_if(expected.routes, [](const Route& route) { return route.retailers.empty(); });
    EXPECT_EQ(erased, removed.size());
    EXPECT_EQ(bench.solution(), expected);
    EXPECT_TRUE(bench.has_risen_from(before));
  }
}

TEST(Ruin, AStringIsConsecutiveButForOneSparedPiece) {
  Random random(3);
  std::set<std::vector<SiteIndex>> seen;
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Visit> visits = {{0}, {1}, {2}, {3}, {99}};
    std::vector<SiteIndex> removed;
    lns::remove_string(visits, 0, 3, random, removed);
    seen.insert(removed);
  }
  EXPECT_EQ(seen, (std::set<std::vector<SiteIndex>>{{0, 1, 2}, {0, 1, 3}, {0, 2, 3}}));
}

TEST(Recreate, PutsARetailerInTheCheapestOfAllPlacesUnlessItBlinks) {
  int insertions = 0;
  int cheapest = 0;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    Workbench bench(seed);
    const Solution before = bench.solution();
    for (const SiteIndex stop : bench.ruin(5)) {
      Solution trial = bench.solution();
      for (const std::size_t depot : bench.depots) trial.routes.push_back({depot, {}});
      double least = unlimited;
      for (std::size_t index = 0; index < trial.routes.size(); ++index) {
        for (std::size_t at = 0; at <= trial.routes[index].retailers.size(); ++at) {
          Solution changed = trial;
          std::vector<std::size_t>& stops = changed.routes[index].retailers;
          stops.insert(stops.begin() + static_cast<std::ptrdiff_t>(at), stop);
          std::erase_if(changed.routes, [](const Route& route) { return route.retailers.empty(); });
          least = std::min(least, bench.objective_of(changed));
        }
      }
      bench.insert(stop);
      EXPECT_TRUE(bench.has_risen_from(before));
      ++insertions;
      cheapest += close(bench.objective_of(bench.solution()), least) ? 1 : 0;
    }
  }
  EXPECT_GE(cheapest, 0.94 * insertions);
  EXPECT_GT(insertions, 200);
}

TEST(Homes, JoinATourToTheBestDepotAtTheBestPlace) {
  int moved = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    Workbench bench(seed);
    Solution start = bench.solution();
    start.routes[0].depot = seed % 3;
    bench.random.shuffle(std::span(start.routes[0].retailers));
    bench.routing.assign(start);
    double least = unlimited;
    Solution trial = start;
    Route& route = trial.routes[0];
    for (route.depot = 0; route.depot < bench.depots.size(); ++route.depot) {
      for (std::size_t turn = 0; turn < route.retailers.size(); ++turn) {
        std::rotate(route.retailers.begin(), route.retailers.begin() + 1, route.retailers.end());
        least = std::min(least, bench.objective_of(trial));
      }
    }
    bench.homes.rehome(0);
    EXPECT_TRUE(close(bench.objective_of(bench.solution()), least)) << seed;
    moved += bench.solution() == start ? 0 : 1;
  }
  EXPECT_GT(moved, 20);
}

TEST(Recreate, OrdersByEachRuleAndLosesNoOne) {
  Workbench bench(1);
  std::vector<SiteIndex> all(bench.instance.retailers.size());
  std::iota(all.begin(), all.end(), SiteIndex{0});
  const auto demand = [&](SiteIndex stop) { return bench.instance.retailers[stop].demand; };
  const auto trip = [&](SiteIndex stop) { return bench.homes.nearest(stop).round_trip; };
  int largest = 0;
  int farthest = 0;
  int nearest = 0;
  for (int trial = 0; trial < 1100; ++trial) {
    std::vector<SiteIndex> order = all;
    bench.recreate.choose_order(order);
    ASSERT_TRUE(std::ranges::is_permutation(order, all));
    largest += std::ranges::is_sorted(order, std::greater(), demand) ? 1 : 0;
    farthest += std::ranges::is_sorted(order, std::greater(), trip) ? 1 : 0;
    nearest += std::ranges::is_sorted(order, std::less(), trip) ? 1 : 0;
  }
  EXPECT_NEAR(largest, 400, 60);
  EXPECT_NEAR(farthest, 200, 50);
  EXPECT_NEAR(nearest, 100, 40);
}

TEST(Routing, UndoRestoresTheSolutionAndCommitKeepsTheNewOne) {
  Workbench bench(5);
  for (int trial = 0; trial < 300; ++trial) {
    const Solution before = bench.solution();
    const std::uint64_t fingerprint = bench.routing.fingerprint();
    std::vector<SiteIndex> removed = bench.ruin(8);
    bench.recreate.choose_order(removed);
    bench.recreate.survey(bench.neighbours.of(removed.front()), removed);
    for (const SiteIndex stop : removed) bench.recreate.insert(stop);
    for (const std::uint32_t index : bench.routing.touched()) bench.homes.rehome(index);
    EXPECT_TRUE(bench.has_risen_from(before));
    const Solution after = bench.solution();
    if (after != before) {
      EXPECT_NE(bench.routing.fingerprint(), fingerprint);
    }
    trial % 3 == 0 ? bench.routing.commit() : bench.routing.undo();
    ASSERT_EQ(bench.solution(), trial % 3 == 0 ? after : before);
    EXPECT_TRUE(bench.routing.is_sound());
  }
}

TEST(Routing, TheDebugCheckNoticesATourThatIsNotAllowed) {
  Workbench bench(1);
  Route everyone{0, std::vector<std::size_t>(bench.instance.retailers.size())};
  std::iota(everyone.retailers.begin(), everyone.retailers.end(), 0U);
  bench.routing.assign({{everyone}});
  EXPECT_FALSE(bench.routing.is_sound());
}

}  // namespace
}  // namespace clrip::test
