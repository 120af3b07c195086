#include <set>

#include "engine/algorithms/lns/depot_sets.hpp"
#include "engine/algorithms/lns/population.hpp"
#include "engine/algorithms/lns/set_walk.hpp"
#include "engine/algorithms/lns/split_cooling.hpp"
#include "engine/algorithms/partition/set_partition.hpp"
#include "engine/model/invariants.hpp"
#include "engine/model/validation.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const SolveOptions brief = {"lns", 1, {{"iterations", "3000"}}};

TEST(Lns, FindsTheOptimumOfSmallInstancesUnderBothObjectives) {
  Random random(11);
  for (int trial = 0; trial < 30; ++trial) {
    Instance instance = random_instance(random, {1 + random.below(3), 2 + random.below(5)});
    instance.model.order_cost_in_quantity = true;
    if (trial % 2 == 0) instance.model.objective = Objective::distance;
    EXPECT_TRUE(close(cost_of(solve(instance, brief)), brute_force_optimum(instance))) << trial;
  }
}

TEST(Lns, ComesCloseToTheOptimumOfSmallInstancesWithDepotCapacities) {
  Random random(21);
  int binding = 0;
  int missed = 0;
  for (int trial = 0; trial < 80; ++trial) {
    Instance instance = random_instance(random, {2 + random.below(2), 4 + random.below(3)});
    instance.model.order_cost_in_quantity = true;
    instance.model.budget = unlimited;
    if (trial % 2 == 0) instance.model.objective = Objective::distance;
    const double free_optimum = brute_force_optimum(instance);
    for (Depot& depot : instance.depots)
      depot.capacity = total_demand(instance) * (0.55 + 0.3 * random.unit());
    const double optimum = brute_force_optimum(instance);
    if (optimum == unlimited) continue;
    binding += optimum > free_optimum * (1 + 1e-9) ? 1 : 0;
    const double cost = cost_of(solve(instance, brief));
    EXPECT_GE(cost, optimum * (1 - 1e-9)) << trial;
    EXPECT_LE(cost, optimum * 1.04) << trial;
    missed += close(cost, optimum) ? 0 : 1;
  }
  EXPECT_GE(binding, 40);
  // Where distance costs nothing, greedy insertion can keep a wrong split between two full depots.
  EXPECT_LE(missed, 3);
}

/// Large enough to be cooled in parts. Any four depots hold the demand, with 1% to spare.
Instance large_and_tight(Objective objective) {
  Instance instance = generated(9, 300);
  instance.model.objective = objective;
  for (Depot& depot : instance.depots) depot.capacity = total_demand(instance) * 1.01 / 4;
  return instance;
}

TEST(Lns, GivesOneSolutionOnAnyNumberOfThreads) {
  // The small instance has the effort for a population, and the large ones are cooled in parts.
  const std::vector<Instance> instances = {generated(5, 12), large_and_tight(Objective::distance),
                                           large_and_tight(Objective::inventory)};
  for (const Instance& instance : instances) {
    const auto on = [&](const char* threads) {
      return solve(instance, {"lns", 3, {{"iterations", "40000"}, {"threads", threads}}});
    };
    const Outcome alone = on("1");
    EXPECT_NEAR(static_cast<double>(alone.evaluations), 40000, 8);
    const Outcome together = on("3");
    EXPECT_EQ(together.solution, alone.solution);
    EXPECT_EQ(together.evaluations, alone.evaluations);
  }
}

TEST(Lns, CountsTheCpuTimeOfAllItsThreadsAgainstALimit) {
  const std::clock_t before = std::clock();
  const Outcome outcome =
      solve(generated(5, 60), {"lns", 1, {{"time_limit", "0.3 cpu"}, {"threads", "3"}}});
  const double of_process = static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
  EXPECT_GE(outcome.cpu_seconds, 0.29);
  EXPECT_NEAR(outcome.cpu_seconds, of_process, 0.2 * of_process);
  EXPECT_GE(outcome.busy_seconds, 0.9 * outcome.cpu_seconds);
}

TEST(SplitCooling, ImprovesASolutionAndKeepsItsDepotsWithinTheirCapacities) {
  const Instance instance = large_and_tight(Objective::distance);
  const lns::Parameters parameters{.iterations = 40'000};
  const Stop stop;
  Trace trace(stop);
  Random random(1);
  lns::SearchContext context(instance, parameters, random, stop, trace);
  const DepotSet depots = {0, 1, 2, 3};
  context.measure_scale(depots);
  const lns::Candidate start = context.improve({{context.plan(depots, {})}}, {0.05}).front();
  ASSERT_LT(start.cost, unlimited);
  ASSERT_EQ(lns::parts_for(instance, start.solution), 2U);
  const lns::Candidate cooled = lns::cool_in_parts(context, start, 1, 1);
  EXPECT_LT(cooled.cost, 0.99 * start.cost);
  EXPECT_TRUE(close(evaluate(instance, cooled.solution).cost.total(), cooled.cost));
}

TEST(Population, AGraftHasTheDonorsNearestRoutesAndNoRetailerTwice) {
  Instance line{"", {}, {{"A", {0, 1}, 1}, {"B", {9, 1}, 1}}, {}};
  for (int i = 0; i < 9; ++i) line.retailers.push_back({"R" + std::to_string(i), {1.0 * i, 0}, 1});
  const Solution host = {{{0, {0, 1, 2, 3, 4}}, {0, {5, 6, 7}}, {1, {8}}}};
  const Solution donor = {{{0, {0, 1}}, {1, {2, 3}}, {1, {6, 5, 4}}, {1, {8, 7}}}};
  // The host's second route loses two of its three stops, so retailer 7 is left unserved.
  EXPECT_EQ(lns::graft(host, donor, 5, 1, line, Distances(line)),
            (Solution{{{1, {6, 5, 4}}, {0, {0, 1, 2, 3}}, {1, {8}}}}));
}

TEST(Lns, RefusesToEndHotterThanItStarts) {
  const auto error = [](const char* end) {
    return error_of([&] {
      solve(generated(1, 2), {"lns", 1, {{"iterations", "9"}, {"end_temperature", end}}});
    });
  };
  EXPECT_TRUE(has(error("1.5"), "end_temperature 1.5 is above start_temperature 1"));
  EXPECT_EQ(error("1"), "no error");
}

TEST(Lns, ReachesAKnownOptimumUnderABudget) {
  EXPECT_NEAR(cost_of(solve(sample_instance("5x50-budget"), {"lns", 1, {{"iterations", "20000"}}})),
              15229.5714, 1e-4);
}

TEST(Lns, KeepsWithinTightDepotCapacitiesThatOthersRefuse) {
  for (const Objective objective : {Objective::inventory, Objective::distance}) {
    Instance instance = generated(6, 40);
    instance.model.objective = objective;
    instance.model.budget = 2700;
    for (Depot& depot : instance.depots) depot.capacity = total_demand(instance) * 0.335;
    EXPECT_EQ(solve(instance, brief).evaluation.open_depots.size(), 3U);
    for (const char* name : {"hm", "eea"}) {
      EXPECT_TRUE(
          has(error_of([&] { solve(instance, {name}); }), "does not support depot capacities"));
    }
  }
}

TEST(Lns, SaysSoWhereTheDemandsCannotBePacked) {
  const Instance instance{
      "", {}, {{"A", {}, 1, 15}, {"B", {}, 1, 15}}, {{"1", {}, 10}, {"2", {}, 10}, {"3", {}, 10}}};
  EXPECT_THROW(solve(instance, brief), SearchGaveUp);
}

TEST(DepotSets, ANeighboursEstimateEqualsAFreshOne) {
  Instance instance = generated(7, 30);
  instance.model.budget = 3200;
  const Distances distances(instance);
  const lns::DepotSets sets(instance, distances);
  for (const DepotSet& start : {DepotSet{2}, {0, 3, 6}}) {
    const std::vector<lns::RatedSet> neighbours = sets.neighbours(start);
    EXPECT_GE(neighbours.size(), 12U);
    for (const lns::RatedSet& set : neighbours)
      EXPECT_TRUE(close(set.estimate, sets.estimate(set.depots)));
  }
}

TEST(Invariants, NoticeAMissingOrRepeatedRetailerAndABoundThatIsTooHigh) {
  const Instance instance = generated(1, 3);
  EXPECT_TRUE(serves_each_once(instance, {{0, {2, 0}}, {0, {1}}}));
  EXPECT_FALSE(serves_each_once(instance, {{0, {2, 0}}}));
  EXPECT_FALSE(serves_each_once(instance, {{0, {2, 0}}, {0, {1, 0}}}));
  EXPECT_FALSE(serves_each_once(instance, {{0, {2, 0, 1}}, {0, {}}}));
  EXPECT_TRUE(is_at_most(-unlimited, 100, 0));
  EXPECT_TRUE(is_at_most(100 + 1e-9, 100, 0));
  for (const double bound : {100.001, unlimited, std::nan("")})
    EXPECT_FALSE(is_at_most(bound, 100, 0)) << bound;
}

TEST(DistinctRoutes, KeepTheCheapestOrderOfEachSetThoughAllHashesCollide) {
  for (const bool collide : {false, true}) {
    Random random(4);
    ColumnSet columns;
    std::map<std::pair<std::size_t, std::set<std::size_t>>, double> cheapest;
    const auto set_of = [](const Route& route) {
      return std::pair(route.depot, std::set(route.retailers.begin(), route.retailers.end()));
    };
    for (int trial = 0; trial < 400; ++trial) {
      Column column{{random.below(2), {0, 1, 2, 3, 9}}, static_cast<double>(random.below(20))};
      random.shuffle(std::span(column.route.retailers));
      column.route.retailers.resize(1 + random.below(4));
      double& least = cheapest.try_emplace(set_of(column.route), unlimited).first->second;
      ASSERT_EQ(columns.offer(column, collide ? -key_of(column.route) : 0), column.cost < least);
      least = std::min(least, column.cost);
    }
    EXPECT_EQ(columns.entries().size(), cheapest.size());
    for (const Column& kept : columns.entries())
      EXPECT_EQ(kept.cost, cheapest.at(set_of(kept.route)));
  }
}

TEST(SetPartition, SolvesAnOddCycleThatTheRelaxationCannot) {
  Instance instance = generated(2, 3);
  instance.model = {.objective = Objective::distance, .dispatch_cost = 2};
  for (Retailer& retailer : instance.retailers) retailer.at = {0, 0};
  instance.depots[0].at = {0, 0};
  instance.depots[1].at = {1, 0};
  // The relaxation takes half of each pair, for 3.
  const std::vector<Column> columns = {{{0, {0, 1}}, 2}, {{0, {1, 2}}, 2}, {{0, {0, 2}}, 2},
                                       {{0, {0}}, 2},    {{1, {1}}, 4},    {{0, {2}}, 2}};
  const auto solved = [&](double cutoff) {
    return solve_partition(instance, columns, {cutoff}, Stop());
  };
  EXPECT_EQ(solved(100).cost, 4);
  EXPECT_TRUE(solved(3.9).is_finished && solved(3.9).solution.routes.empty());
  EXPECT_FALSE(
      solve_partition(instance, columns, {.cutoff = 100, .pivots = 1}, Stop()).is_finished);
  instance.depots[0].capacity = total_demand(instance) - 1;
  EXPECT_EQ(solved(100).cost, 6);
}

TEST(Lns, ServesAPlainlyFeasibleInstanceHoweverLittleEffortItHas) {
  Instance pair{"",
                {},
                {{"small", {0, 0}, 10, 50}, {"large", {5, 5}, 100, 100}},
                {{"A", {1, 2}, 40}, {"B", {3, 1}, 40}}};
  pair.model.budget = 100;
  EXPECT_EQ(solve(pair, {.parameters = {{"time_limit", "1e-9"}}}).evaluation.open_depots,
            std::vector<std::size_t>{1});

  // The two cheap depots hold the total demand, but not in whole retailers.
  Instance full{
      "", {}, {{"D1", {0, 0}, 1, 45}, {"D2", {9, 9}, 1, 45}, {"D3", {5, 5}, 1000, 45}}, {}};
  for (int i = 0; i < 9; ++i) full.retailers.push_back({"R" + std::to_string(i), {1.0 * i, 1}, 10});
  EXPECT_GT(solve(full, {.parameters = {{"iterations", "1"}}}).evaluation.cost.opening, 1000);
}

TEST(DepotSets, TheCostOfSharedCapacityIsThatOfTheBestAssignment) {
  Random random(3);
  for (int trial = 0; trial < 30; ++trial) {
    // With equal demands no split pays, so the best of all assignments is the optimum.
    Instance instance{"",
                      {},
                      {{"", {}, 0, 1}, {"", {}, 0, 3}, {"", {}, 0, 4}},
                      std::vector<Retailer>(7, {"", {}, 1})};
    std::vector<std::vector<double>> trips(3, std::vector<double>(7));
    for (std::vector<double>& costs : trips)
      std::ranges::generate(costs, [&] { return 1 + random.unit(); });
    double best = unlimited;
    for (std::size_t code = 0; code < 2187; ++code) {
      std::array<double, 3> room = {1, 3, 4};
      double cost = 0;
      for (std::size_t retailer = 0, rest = code; retailer < 7; ++retailer, rest /= 3) {
        cost += trips[rest % 3][retailer];
        --room.at(rest % 3);
      }
      if (std::ranges::min(room) >= 0) best = std::min(best, cost);
    }
    const double estimate = lns::SharedCapacity(instance, trips).least_cost(DepotSet{0, 1, 2}).cost;
    EXPECT_LE(estimate, best + 1e-9);
    EXPECT_GE(estimate, 0.98 * best);
  }
}

/// Depots of very different sizes, and every set of them that holds the demand.
struct AllSets {
  explicit AllSets(std::uint64_t seed) : instance(with_sizes(generated(9, 40, seed))) {
    for (std::size_t code = 1; code < 512; ++code) {
      DepotSet set;
      for (std::size_t depot = 0; depot < 9; ++depot) {
        if ((code >> depot & 1U) != 0) set.push_back(depot);
      }
      if (sets.suffices(set)) rated.push_back({sets.estimate(set), set});
    }
    std::ranges::sort(rated);
  }

  static Instance with_sizes(Instance instance) {
    for (std::size_t i = 0; i < instance.depots.size(); ++i)
      instance.depots[i].capacity = total_demand(instance) * std::array{0.5, 0.25, 0.09}.at(i % 3);
    return instance;
  }

  Instance instance;
  Distances distances{instance};
  lns::DepotSets sets{instance, distances};
  std::vector<lns::RatedSet> rated;
};

TEST(DepotSets, ABoundFromOneSetHoldsForAllAndIsTightForItsOwn) {
  const AllSets all(1);
  const lns::SharedCapacity& shared = all.sets.shared_capacity();
  for (const lns::RatedSet& source : std::span(all.rated).first(5)) {
    const auto found = shared.least_cost(source.depots);
    const lns::SetBound bound = shared.bound_from(found.paid);
    EXPECT_GE(bound.of(source.depots), found.cost * (1 - 1e-9));
    // The estimates are themselves a little below the least cost.
    for (const lns::RatedSet& other : all.rated)
      EXPECT_LE(bound.of(other.depots), 1.01 * shared.least_cost(other.depots).cost);
  }
}

TEST(DepotSets, TheWalkFindsTheBestOfAllSets) {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const AllSets all(seed);
    lns::Budget budget(20'000, 1, Stop());
    Random random(seed);
    const auto found =
        lns::walk_over_sets(all.instance, all.sets, all.rated.back().depots, budget, 1, random);
    EXPECT_EQ(found.front().depots, all.rated.front().depots) << seed;
  }
}

}  // namespace
}  // namespace clrip::test
