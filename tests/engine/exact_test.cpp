#include <future>

#include "engine/model/cost_floor.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// Next to no heuristic search, so that branch-and-price has to find the optimum itself.
const SolveOptions unaided = {"exact", 1, {{"start_effort", "0"}}};

class ExactAgainstBruteForce : public testing::TestWithParam<std::uint64_t> {};

TEST_P(ExactAgainstBruteForce, IsEqualOnRandomInstances) {
  Random random(GetParam());
  for (int trial = 0; trial < 150; ++trial) {
    Instance instance =
        random_instance(random, {1 + random.below(4), 1 + random.below(trial % 25 == 0 ? 7 : 6)});
    if (trial % 10 == 3) instance.model.metric = Metric::euclidean_x100_ceil;
    if (trial % 10 == 4) {  // Here a longer route can be the cheaper one.
      instance.model = {.vehicle_capacity = 1e4,
                        .dispatch_cost = 1,
                        .distance_cost = 0.05,
                        .order_cost = 300,
                        .order_cost_in_quantity = false};
    }
    const Outcome outcome = solve(instance, unaided);
    ASSERT_TRUE(outcome.optimal) << trial;
    ASSERT_TRUE(close(cost_of(outcome), brute_force_optimum(instance), 2e-9)) << trial;
  }
}

TEST_P(ExactAgainstBruteForce, IsEqualWithoutSymmetryOrTheTriangleInequality) {
  Random random(100 + GetParam());
  for (int trial = 0; trial < 60; ++trial) {
    Instance instance = random_instance(random, {1 + random.below(3), 2 + random.below(5)});
    if (trial % 6 == 0) {
      move_to_the_date_line(instance);
    } else {
      add_random_matrix(random, instance, trial % 3 == 1);
    }
    const Outcome outcome = solve(instance, unaided);
    ASSERT_TRUE(outcome.optimal) << trial;
    ASSERT_TRUE(close(cost_of(outcome), brute_force_optimum(instance), 2e-9)) << trial;
  }
}

TEST_P(ExactAgainstBruteForce, IsEqualUnderTheDistanceObjectiveAndDepotCapacities) {
  Random random(200 + GetParam());
  int feasible = 0;
  for (int trial = 0; trial < 100; ++trial) {
    Instance instance = random_instance(random, {2 + random.below(3), 2 + random.below(6)});
    if (trial % 3 != 0) make_classical(random, instance);
    if (trial % 3 != 1) add_depot_capacities(random, instance);
    if (trial % 7 == 0) add_random_matrix(random, instance, trial % 2 == 0);
    const double optimum = brute_force_optimum(instance);
    if (optimum == unlimited) {
      ASSERT_TRUE(ending_of(instance, unaided).ends_with("infeasible")) << trial;
      continue;
    }
    ++feasible;
    const Outcome outcome = solve(instance, unaided);
    ASSERT_TRUE(outcome.optimal) << trial;
    ASSERT_TRUE(close(cost_of(outcome), optimum, 2e-9)) << trial;
  }
  EXPECT_GT(feasible, 60);
}

INSTANTIATE_TEST_SUITE_P(Seeds, ExactAgainstBruteForce, testing::Values(1, 2, 3, 4));

TEST(Exact, NoRouteUndercutsTheFloorOrGetsCheaperWhereItShouldRise) {
  Random random(10);
  for (int trial = 0; trial < 3000; ++trial) {
    const Instance instance = random_instance(random, 1, 1 + random.below(4));
    const CostFloor floor(instance);
    RouteSummary route{.length = 300 * random.unit() * random.unit()};
    double credit = 0;
    for (const Retailer& retailer : instance.retailers) {
      route.add(instance.model, retailer);
      credit += floor.credit(retailer);
    }
    const double cost = price_route(instance.model, route).cost.total();
    ASSERT_GE(cost + 1e-7, floor.cycle_cost(floor.rate(route.length) * route.demand) +
                               floor.stock_cost(route.demand) - credit);
    if (!floor.rises_with_length(route.length, route.demand)) continue;
    route.length += 50 * random.unit();
    ASSERT_GE(price_route(instance.model, route).cost.total() + 1e-7, cost);
  }
}

TEST(Exact, ProvesTheKnownOptimaWhileOtherRunsGoOn) {
  const std::map<std::string, double> optima = {
      {"5x30", 11376.7324}, {"5x50-budget", 15229.5714}, {"10x60", 17313.7428}};
  std::vector<std::future<Outcome>> runs;
  for (int copy = 0; copy < 2; ++copy) {
    for (const auto& entry : optima) {
      runs.push_back(std::async(std::launch::async,
                                [&] { return solve(sample_instance(entry.first), unaided); }));
    }
  }
  auto run = runs.begin();
  for (const auto& entry : optima) {
    const Outcome twin = run[3].get();
    const Outcome outcome = (run++)->get();
    EXPECT_TRUE(outcome.optimal);
    EXPECT_NEAR(cost_of(outcome), entry.second, 1e-4);
    EXPECT_EQ(outcome.solution, twin.solution);
    EXPECT_EQ(outcome.evaluations, twin.evaluations);
  }
}

TEST(Exact, ProvesWithCutsWhatLnsFindsAndTakesTheSameStepsOnAnyThreads) {
  for (const bool is_classical : {false, true}) {
    Instance instance = generated(3, 16, 2);
    instance.model.vehicle_capacity = 3000;
    instance.model.route_capacity = 2000;
    if (is_classical) instance.model.objective = Objective::distance;
    SolveOptions options = unaided;
    const Outcome alone = solve(instance, options);
    options.parameters["threads"] = "3";
    const Outcome together = solve(instance, options);
    EXPECT_TRUE(alone.optimal);
    EXPECT_TRUE(
        close(cost_of(alone), cost_of(solve(instance, {"lns", 1, {{"iterations", "20000"}}}))));
    EXPECT_EQ(alone.solution, together.solution);
    EXPECT_EQ(alone.evaluations, together.evaluations);
  }
}

TEST(Exact, TheBoundHoldsWhereverItIsStopped) {
  const Instance instance = sample_instance("5x50-budget");
  for (int step = 0; step < 16; ++step) {
    SolveOptions options = unaided;
    options.parameters["time_limit"] = std::to_string(1e-4 * std::pow(1.6, step));
    const Outcome outcome = solve(instance, options);
    EXPECT_LE(*outcome.lower_bound, 15229.5715);
    EXPECT_GT(*outcome.lower_bound, 0);
    EXPECT_TRUE(!outcome.optimal || cost_of(outcome) < 15229.5715);
  }
}

}  // namespace
}  // namespace clrip::test
