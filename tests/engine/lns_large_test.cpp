#include <numbers>
#include <numeric>

#include "engine/algorithms/lns/neighbours.hpp"
#include "engine/algorithms/lns/savings.hpp"
#include "engine/model/nearest.hpp"
#include "engine/model/plane_scan.hpp"
#include "engine/model/validation.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/testing.hpp"

// What lns does only for many retailers, many depots or long routes.

namespace clrip::test {
namespace {

Instance classical(std::size_t depots, std::size_t retailers, double stops_a_route) {
  Instance instance = generated(depots, retailers);
  instance.model.objective = Objective::distance;
  instance.model.route_capacity = 400 * stops_a_route;
  return instance;
}

TEST(NearestRetailers, AreThoseOfAFullSortWithTiesByIndex) {
  Random random(1);
  for (int trial = 0; trial < 8; ++trial) {
    Instance instance = generated(1, 120, random.below(1000));
    if (trial % 2 == 0) make_classical(random, instance);
    if (trial == 3) add_random_matrix(random, instance, false);
    if (trial == 5) move_to_the_date_line(instance);
    const Distances distances(instance);
    const NearestRetailers nearest(instance, distances);
    for (std::size_t from = 0; from < 120; from += 7) {
      std::vector<SiteIndex> all(120);
      std::iota(all.begin(), all.end(), SiteIndex{0});
      std::ranges::sort(
          all, {}, [&](SiteIndex to) { return std::tuple(to != from, distances(from, to), to); });
      all.resize(1 + random.below(20));
      std::vector<SiteIndex> found(all.size());
      nearest.find(from, found);
      ASSERT_EQ(found, all) << trial;
    }
  }
}

/// Worked by hand: two pairs lie on either side of the depot, and a route holds three.
TEST(Savings, JoinTheRetailersOfOneSideAndKeepToTheCapacity) {
  Instance line{"", {.objective = Objective::distance, .route_capacity = 3}, {{"D", {}}}, {}};
  for (const double x : {5, -6, 6, -5}) line.retailers.push_back({"R", {x, 0}, 1});
  const Distances distances(line);
  const Solution built = lns::join_by_savings(line, distances, lns::Neighbours(line, distances),
                                              std::vector<std::size_t>(4), Stop());
  EXPECT_EQ(built, (Solution{{{0, {0, 2}}, {0, {1, 3}}}}));
}

/// Two spokes of three retailers lie close together, and a route holds three. Links across are the
/// shortest, but a route along a spoke is no longer than the way to its far end and back.
TEST(Savings, FollowTheWayToTheDepot) {
  Instance spokes{"", {.objective = Objective::distance, .route_capacity = 3}, {{"D", {}}}, {}};
  for (const double y : {-4, 4}) {
    for (const double x : {100, 110, 120}) spokes.retailers.push_back({"R", {x, y}, 1});
  }
  const Distances distances(spokes);
  const Solution built = lns::join_by_savings(spokes, distances, lns::Neighbours(spokes, distances),
                                              std::vector<std::size_t>(6), Stop());
  ASSERT_EQ(built.routes.size(), 2U);
  for (const Route& route : built.routes) {
    for (const std::size_t stop : route.retailers) EXPECT_EQ(stop / 3, route.retailers[0] / 3);
  }
}

TEST(Haste, IsWarnedOfUnlessTheCallerInterrupted) {
  const Instance instance = generated(3, 2000);
  const Outcome hurried = solve(instance, {.parameters = {{"time_limit", "0.000001"}}});
  ASSERT_EQ(hurried.warnings.size(), 1U);
  EXPECT_TRUE(hurried.warnings.front().starts_with("lns had time for only"));
  const std::atomic<bool> interrupt = true;
  EXPECT_TRUE(solve(instance, {.parameters = {{"time_limit", "100"}}, .interrupt = &interrupt})
                  .warnings.empty());
}

/// The sites are on a small grid, so that many places tie.
TEST(PlaneScan, FindsTheFirstOfTheBestPlacesToTheBit) {
  Random random(1);
  Instance instance = classical(1, 450, 10);
  for (Retailer& retailer : instance.retailers)
    retailer.at = {static_cast<double>(random.below(6)),
                   0.7 * static_cast<double>(random.below(6))};
  for (const Metric metric : {Metric::euclidean, Metric::euclidean_round, Metric::euclidean_ceil,
                              Metric::euclidean_x100_ceil}) {
    instance.model.metric = metric;
    const Distances distances(instance);
    const std::optional<PlaneScan> scan = PlaneScan::of(instance, distances);
    if (!scan) GTEST_SKIP() << "needs AVX2";
    for (int trial = 0; trial < 500; ++trial) {
      std::vector<Visit> visits(2 + random.below(20));
      for (Visit& visit : visits) visit.node = static_cast<SiteIndex>(random.below(451));
      const auto stop = static_cast<SiteIndex>(random.below(450));
      const std::size_t overlooked = random.below(2 * visits.size());
      std::pair<std::size_t, double> best(0, unlimited);
      for (std::size_t i = 0; i < visits.size(); ++i) {
        const SiteIndex before = visits[(i + visits.size() - 1) % visits.size()].node;
        visits[i].leg = distances(before, visits[i].node);
        const double detour =
            distances(before, stop) + distances(stop, visits[i].node) - visits[i].leg;
        if (i != overlooked && detour < best.second) best = {i, detour};
      }
      ASSERT_EQ(scan->best_place(stop, visits, overlooked), best);
    }
  }
}

/// So many of the depots would just hold the demand.
Instance with_small_depots(std::size_t depots, double needed) {
  Instance instance = classical(depots, 1100, 10);
  const double capacity = total_demand(instance) / needed;
  for (Depot& depot : instance.depots)
    depot = {depot.id, depot.at, 20 * depot.opening_cost, capacity};
  return instance;
}

/// A cooling overloads some of so many depots at any time, and must still give feasible plans.
TEST(FirstPlan, IsImprovedOnWithOverAHundredFullDepots) {
  const Instance instance = with_small_depots(160, 119.5);
  const auto cost = [&](const char* iterations, const char* scouting) {
    return solve(instance, {"lns", 1, {{"iterations", iterations}, {"scouting", scouting}}})
        .evaluation.cost;
  };
  const CostParts on_first_depots = cost("40000", "0");
  EXPECT_LT(on_first_depots.transport, 0.97 * cost("1", "0").transport);
  // One depot fewer holds the demand too, and saves more than its longer routes cost.
  EXPECT_LT(cost("40000", "0.15").total(), on_first_depots.total());
}

TEST(FirstPlan, FitsManySmallDepotsWithFewToSpare) {
  const Instance instance = with_small_depots(70, 49.5);
  const Outcome first = solve(instance, {"lns", 1, {{"iterations", "1"}}});
  EXPECT_LE(first.evaluation.open_depots.size(), 51U);
  EXPECT_LE(first.solution.routes.size(), 160U);

  // No fifty depots cost less than the fifty cheapest.
  std::vector<double> costs(70);
  std::ranges::transform(instance.depots, costs.begin(), &Depot::opening_cost);
  std::ranges::sort(costs);
  EXPECT_LT(first.evaluation.cost.opening, 1.03 * std::reduce(costs.begin(), costs.begin() + 50));

  const auto cooled = [&](const char* threads) {
    return solve(instance, {"lns", 1, {{"iterations", "12000"}, {"threads", threads}}});
  };
  const Outcome later = cooled("1");
  EXPECT_LE(cost_of(later), cost_of(first));
  EXPECT_EQ(cooled("2").solution, later.solution);
}

/// The shortest tour through points on a circle goes round it.
TEST(LongRoutes, AreUntangled) {
  constexpr std::size_t count = 250;
  Instance circle = classical(1, count - 1, 1000);
  const auto on_circle = [](std::size_t place) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(place) / count;
    return Point{100 * std::cos(angle), 100 * std::sin(angle)};
  };
  circle.depots[0] = {"D", on_circle(0)};
  Solution tangled{{{0, {}}}};
  for (std::size_t i = 1; i < count; ++i) {
    circle.retailers[i - 1].at = on_circle(i * 7 % count);
    tangled.routes[0].retailers.push_back(i - 1);
  }
  const Outcome found = solve(circle, {.parameters = {{"iterations", "10000"}}, .start = tangled});
  EXPECT_TRUE(close(cost_of(found), 25 + count * 200 * std::sin(std::numbers::pi / count)));
}

/// `solve` holds each result against the reference evaluator, and a debug build every step.
TEST(LongRoutes, KeepToEveryKindOfLimit) {
  Random random(1);
  for (int trial = 0; trial < 5; ++trial) {
    Instance instance = classical(2, 200, 60);
    if (trial == 1) add_random_matrix(random, instance, false);
    if (trial == 2)
      instance.model.fleet = {{.name = "large", .count = 2},
                              {.name = "small", .route_capacity = 19'000, .count = 2}};
    if (trial == 3) instance.model.max_route_length = 900;
    if (trial == 4) move_to_the_date_line(instance);
    const double first = cost_of(solve(instance, {"lns", 1, {{"iterations", "300"}}}));
    EXPECT_LT(cost_of(solve(instance, {"lns", 1, {{"iterations", "6000"}}})), first) << trial;
  }
}

}  // namespace
}  // namespace clrip::test
