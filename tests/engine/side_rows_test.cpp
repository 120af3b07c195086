#include <iostream>

#include "engine/model/start.hpp"
#include "engine/model/validation.hpp"
#include "engine/model/vehicle_assignment.hpp"
#include "engine/support/text.hpp"

#include "tests/support/brute_force.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/testing.hpp"

// Counts of vehicles and routes, and a start with a limit on moves, against enumeration.

namespace clrip::test {
namespace {

/// In a longer series, lns gets its default effort.
constexpr std::size_t short_series = 48;

/// The most routes that can have a vehicle, and with that many the least cost.
std::pair<int, double> best_assignment(std::span<const double> costs,
                                       std::vector<std::size_t>& free) {
  if (costs.empty()) return {0, 0};
  const auto rest = costs.subspan(free.size());
  std::pair best = best_assignment(rest, free);
  for (std::size_t type = 0; type < free.size(); ++type) {
    if (free[type] == 0 || costs[type] == unlimited) continue;
    --free[type];
    const auto [routes, cost] = best_assignment(rest, free);
    ++free[type];
    if (std::pair(-routes - 1, cost + costs[type]) < std::pair(-best.first, best.second))
      best = {routes + 1, cost + costs[type]};
  }
  return best;
}

TEST(CountRows, TheAssignmentOfVehiclesIsTheCheapestOfAll) {
  Random random(1);
  int incomplete = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::vector<std::size_t> counts(1 + random.below(4));
    for (std::size_t& count : counts) count = random.chance(0.1) ? any_number : random.below(4);
    std::vector<double> costs(counts.size() * (1 + random.below(6)));
    for (double& cost : costs)
      cost = random.chance(0.2) ? unlimited : static_cast<double>(random.below(12)) - 2;

    const auto types = assign_vehicles(costs, counts);
    const auto [routes, cost] = best_assignment(costs, counts);
    double total = 0;
    for (std::size_t i = 0; i < types.size(); ++i)
      total += types[i] ? costs[i * counts.size() + types[i].value()] : 0;
    for (std::size_t type = 0; type < counts.size(); ++type)
      ASSERT_LE(static_cast<std::size_t>(std::ranges::count(types, std::optional(type))),
                counts[type]);
    ASSERT_EQ(std::ssize(types) - std::ranges::count(types, std::optional<std::size_t>()), routes)
        << trial;
    if (routes < std::ssize(types)) {
      ++incomplete;
    } else {
      ASSERT_EQ(total, cost) << trial;
    }
  }
  EXPECT_GT(incomplete, 100);
  EXPECT_LT(incomplete, 700);
}

/// CLRIP_TINY_INSTANCES and CLRIP_TINY_SEED choose a longer series.
TEST(CountRows, ExactIsRightAndLnsFindsAPlanWhereThereIsOne) {
  const std::size_t count = number_from_environment("CLRIP_TINY_INSTANCES", short_series);
  const std::size_t first = number_from_environment("CLRIP_TINY_SEED", 1);
  std::size_t feasible = 0;
  std::size_t binding = 0;
  std::size_t missed = 0;
  for (std::size_t seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Instance instance = awkward_instance(random);
    const double without_counts = brute_force_optimum(instance);
    // Most counts would not bind, or leave no solution. So three seeds in four draw several times.
    double optimum = unlimited;
    const Instance uncounted = instance;
    for (int draws = seed % 4 == 0 ? 1 : 8; draws > 0; --draws) {
      add_counts(random, instance = uncounted);
      optimum = enumerated_optimum(instance);
      if (without_counts == unlimited || (optimum < unlimited && !close(optimum, without_counts)))
        break;
    }
    const SolveOptions exact{"exact", 1, {{"start_effort", seed % 2 == 0 ? "0" : "150"}}};
    if (optimum == unlimited) {
      EXPECT_TRUE(has(ending_of(instance, exact), "infeasible"));
      continue;
    }
    ++feasible;
    binding += close(optimum, without_counts) ? 0U : 1U;
    const Outcome proven = solve(instance, exact);
    EXPECT_TRUE(proven.optimal);
    EXPECT_TRUE(close(cost_of(proven), optimum, 1e-8));
    const SolveOptions lns{"lns", 1, {{"iterations", count > short_series ? "none" : "15000"}}};
    double found = unlimited;
    EXPECT_NO_THROW(found = cost_of(solve(instance, lns)));
    if (close(found, optimum, 1e-8)) continue;
    ++missed;
    std::cout << "lns missed the optimum with seed " << seed << '\n';
  }
  std::cout << feasible << " feasible, " << binding << " with counts that bind, " << missed
            << " missed by lns\n";
  EXPECT_GT(binding, count / 10);
  EXPECT_LE(missed, (feasible + 199) / 200);
}

TEST(CountRows, LnsAndExactAgreeWhereFewVehiclesServeManyRetailers) {
  Instance instance = generated(4, 24, 3);
  instance.model.fleet = {{.name = "small", .count = 6},
                          {.name = "large", .vehicle_capacity = 450, .count = 2}};
  const Outcome proven = solve(instance, {"exact"});
  EXPECT_TRUE(proven.optimal);
  EXPECT_EQ(std::ranges::count(proven.evaluation.routes, 1U, &PricedRoute::vehicle), 2);
  EXPECT_LE(proven.solution.routes.size(), 8U);
  EXPECT_TRUE(close(cost_of(solve(instance, {"lns", 1, {{"iterations", "20000"}}})),
                    cost_of(proven), 5e-3));
}

TEST(CountRows, AnAlgorithmThatKnowsNoneRunsUnderMaxRoutesAndIsHeldToIt) {
  Instance instance = generated(4, 24, 3);
  const Outcome unbound = solve(instance, {"hm"});
  instance.model.max_routes = unbound.solution.routes.size();
  ASSERT_LT(unbound.solution.routes.size(), instance.retailers.size());
  EXPECT_EQ(cost_of(solve(instance, {"hm"})), cost_of(unbound));
  // Two routes could carry the total, but no two of the three large retailers fit on one.
  for (std::size_t i = 0; i < instance.retailers.size(); ++i)
    instance.retailers[i].demand = instance.model.route_capacity * (i < 3 ? 0.55 : 0.01);
  instance.model.max_routes = 2;
  EXPECT_THROW(solve(instance, {"hm"}), InfeasibleSolution);
  instance.model.max_routes.reset();
  instance.depots[0].max_routes = 8;
  EXPECT_TRUE(has(error_of([&] { solve(instance, {"hm"}); }),
                  "hm does not support counts of vehicles or a depot's max_routes"));
}

/// Any depots and any cuts into routes, which leave some retailers out and name some twice.
Solution careless_plan(Random& random, const Instance& instance) {
  Solution plan;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
    if (plan.routes.empty() || random.chance(0.5))
      plan.routes.push_back({random.below(instance.depots.size()), {}});
    if (random.chance(0.9)) plan.routes.back().retailers.push_back(i);
    if (random.chance(0.05)) plan.routes.back().retailers.push_back(i);
  }
  return plan;
}

TEST(Starts, LnsRepairsAnyPlanAndKeepsToTheLimitOnMoves) {
  const std::size_t count = number_from_environment("CLRIP_TINY_INSTANCES", short_series);
  std::size_t feasible = 0;
  std::size_t missed = 0;
  for (std::size_t seed = 1; seed <= count; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Instance instance = awkward_instance(random);
    if (seed % 3 == 0) add_counts(random, instance);
    const Solution start = careless_plan(random, instance);
    const std::size_t most = random.below(4);
    const double optimum = enumerated_optimum(instance, start, most);
    if (optimum == unlimited) continue;
    ++feasible;
    const SolveOptions options{
        .parameters = {{"iterations", count > short_series ? "none" : "8000"},
                       {"max_moved", std::to_string(most)}},
        .start = start};
    Outcome outcome;
    EXPECT_NO_THROW(outcome = solve(instance, options));
    EXPECT_LE(Origins(instance, {start}).moved_in(outcome.solution), most);
    EXPECT_GE(cost_of(outcome), optimum - 1e-8 * std::abs(optimum));
    missed += close(cost_of(outcome), optimum, 1e-8) ? 0U : 1U;
  }
  std::cout << feasible << " feasible, " << missed << " missed by lns\n";
  EXPECT_GT(feasible, count / 4);
  EXPECT_LE(missed, (feasible + 99) / 100);
}

TEST(Starts, AnOptimalStartComesBackAsItIsHoweverShortTheSearch) {
  const Instance instance = generated(5, 30);
  const Outcome best = solve(instance, {"exact"});
  for (const auto& [algorithm, effort] :
       {std::pair("lns", "iterations"), {"exact", "start_effort"}}) {
    const Outcome again = solve(
        instance,
        {.algorithm = algorithm, .seed = 7, .parameters = {{effort, "1"}}, .start = best.solution});
    EXPECT_EQ(again.solution, best.solution);
    EXPECT_EQ(again.metrics.at("moved"), 0);
    EXPECT_EQ(again.metrics.at("saving"), 0);
  }
  EXPECT_TRUE(has(error_of([&] {
                    solve(instance, {.start = Solution{{{5, {0}}}}});
                  }),
                  "the start's route 1 starts at an unknown depot"));
  EXPECT_TRUE(has(error_of([&] { solve(instance, {.algorithm = "eea", .start = best.solution}); }),
                  "eea cannot begin with a plan"));
}

}  // namespace
}  // namespace clrip::test
