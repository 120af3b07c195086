#include <numeric>

#include "clrip/pricer.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/validation.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

Instance random_variant(Random& random, int trial) {
  Instance instance = random_instance(random, {2 + random.below(3), 2 + random.below(5)});
  if (trial % 4 == 1) make_classical(random, instance);
  if (trial % 5 == 2) add_depot_capacities(random, instance);
  if (trial % 7 == 3) add_random_matrix(random, instance, trial % 2 == 0);
  if (trial % 3 != 0) add_fleet(random, instance);
  if (trial % 3 != 1) add_depot_rules(random, instance);
  return instance;
}

TEST(Fleet, TheFastPricerAgreesWithTryingEachType) {
  Random random(1);
  int undrivable = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Instance instance = random_instance(random, 1, 1 + random.below(4));
    if (trial % 4 == 0) make_classical(random, instance);
    add_fleet(random, instance);
    Route route{0, std::vector<std::size_t>(instance.retailers.size())};
    std::iota(route.retailers.begin(), route.retailers.end(), 0U);
    const FleetPricer pricer(instance.model);
    FleetPricer::Load load;
    for (const Retailer& retailer : instance.retailers) load = load + pricer.load_of(retailer);
    const double length = summarise(instance, route).length;
    const double expected = cost_of_route(instance, route);
    if (expected == unlimited) {
      ++undrivable;
      ASSERT_EQ(pricer.cost(load, length), unlimited) << trial;
      ASSERT_THROW(evaluate(instance, {{route}}), InfeasibleSolution) << trial;
      continue;
    }
    ASSERT_TRUE(close(pricer.cost(load, length), expected)) << trial;
    ASSERT_LE(pricer.floor(load.demand, length), expected + 1e-9 * std::abs(expected)) << trial;
    ASSERT_TRUE(close(evaluate(instance, {{route}}).routes[0].cost.total(), expected)) << trial;
  }
  EXPECT_GT(undrivable, 200);
  EXPECT_LT(undrivable, 1400);
}

class FleetAgainstBruteForce : public testing::TestWithParam<std::uint64_t> {};

TEST_P(FleetAgainstBruteForce, ExactProvesTheOptimumAndLnsNearlyAlwaysFindsIt) {
  Random random(GetParam());
  int feasible = 0;
  int missed = 0;
  for (int trial = 0; trial < 120; ++trial) {
    const Instance instance = random_variant(random, trial);
    const double optimum = brute_force_optimum(instance);
    if (optimum == unlimited) {
      const bool is_plain = find_flaw(instance).has_value();
      ASSERT_EQ(ending_of(instance, {"lns", 1, {{"iterations", "200"}}}),
                is_plain ? "plainly infeasible" : "gave up")
          << trial;
      ASSERT_EQ(ending_of(instance, {"exact"}),
                is_plain ? "plainly infeasible" : "proven infeasible")
          << trial;
      continue;
    }
    ++feasible;
    const Outcome outcome = solve(instance, {"exact", 1, {{"start_effort", "0"}}});
    ASSERT_TRUE(outcome.optimal) << trial;
    ASSERT_TRUE(close(cost_of(outcome), optimum, 2e-9)) << trial;
    missed +=
        close(cost_of(solve(instance, {"lns", 1, {{"iterations", "2000"}}})), optimum) ? 0 : 1;
  }
  EXPECT_GT(feasible, 50);
  EXPECT_LE(missed, feasible / 20);
}

INSTANTIATE_TEST_SUITE_P(Seeds, FleetAgainstBruteForce, testing::Values(1, 2, 3));

/// Worked by hand: A is 3 from D and 5 from E, and B is 10 from D and 6 from E.
Instance two_depots(const std::string& model) {
  return instance_from(
      parse_yaml("depots: [{id: D, x: 0, y: 0, opening_cost: 5}, {id: 'E, east', x: 8, y: 0, "
                 "opening_cost: 50}]\n"
                 "retailers: [{id: A, x: 3, y: 0, demand: 2}, {id: B, x: 8, y: 6, demand: 8}]\n"
                 "model: {objective: distance, dispatch_cost: 0, route_capacity: 8, " +
                     model + "}",
                 Location("i")));
}

TEST(Fleet, EachKeyGivesTheCostWorkedByHand) {
  for (const auto& [model, cost] : std::vector<std::pair<std::string, double>>{
           {"", 5 + 6 + 20},
           {"max_route_length: 20", 5 + 6 + 20},
           {"max_route_length: 19", 50 + 10 + 12},
           {"fleet: {7.5t: {}, van: {route_capacity: 2, distance_cost: 0.5}}", 5 + 3 + 20},
           {"max_route_length: 6, fleet: {van: , far: {max_route_length: none, dispatch_cost: 1}}",
            5 + 6 + 21},
           {"force_closed: D", 50 + 10 + 12},
           {"force_open: 'E, east'", 50 + 10 + 12},
           {"force_open: 'E, east, D'", 55 + 6 + 12},
           {"min_open_depots: 2", 55 + 6 + 12},
           {"force_open: [D], max_route_length: 12", 55 + 6 + 12}}) {
    const Instance instance = two_depots(model);
    EXPECT_DOUBLE_EQ(cost_of(solve(instance, {"exact"})), cost) << model;
    const std::string yaml = instance_to_yaml(instance);
    const Instance again = instance_from(parse_yaml(yaml, {}));
    EXPECT_EQ(instance_to_yaml(again), yaml);
    EXPECT_DOUBLE_EQ(cost_of(solve(again, {"exact"})), cost) << yaml;
  }
}

TEST(Fleet, WhatCannotBeMeantOrMetIsRefusedWithItsCause) {
  for (const auto& one : std::vector<std::pair<std::string, std::string>>{
           {"fleet: van", "i:3: fleet: expected a map of vehicle types"},
           {"fleet: [{van: {}}]", "i:3: fleet: expected a map of vehicle types"},
           {"fleet: {van: {dispatch_cots: 3}}", "did you mean 'dispatch_cost'"},
           {"fleet: {van: {vehicle_capacity: 3}}", "has no effect under 'objective: distance'"},
           {"fleet: {van: {route_capacity: 7}}",
            "'B', 8, is above the route capacity of every vehicle"},
           {"max_route_length: 11", "retailer 'B' is 12 there and back"},
           {"force_closed: F", "i:3: force_closed: there is no depot 'F'"},
           {"force_closed: D, force_open: D", "'D' is in force_open too"},
           {"force_closed: [D, 'E, east']", "every depot is in force_closed"},
           {"min_open_depots: 3", "min_open_depots is 3, but only 2 depots can open"},
           {"min_open_depots: 2, budget: 54", "the open depots cost 55, above the budget of 54"},
           {"min_open_depots: 2, max_open_depots: 1", "but max_open_depots is 1"}}) {
    EXPECT_TRUE(has(error_of([&] { solve(two_depots(one.first), {}); }), one.second));
  }
}

TEST(Fleet, ThePapersAlgorithmsRefuseWhatTheyWouldIgnore) {
  for (const char* name : {"hm", "eea", "sea", "ga"}) {
    for (const char* model : {"fleet: {van: {}}", "max_route_length: 99", "force_open: D",
                              "min_open_depots: 2", "max_open_depots: 1"})
      EXPECT_TRUE(has(error_of([&] { solve(two_depots(model), {name}); }), "does not support"))
          << model;
  }
}

TEST(Fleet, KeysAtTheirDefaultsLeaveTheInstancesTextAlone) {
  EXPECT_EQ(instance_to_yaml(two_depots(
                "fleet: none, max_route_length: none, force_open: none, min_open_depots: 0")),
            instance_to_yaml(two_depots("")));
  EXPECT_FALSE(has(instance_to_yaml(two_depots("")), "open_depots"));
}

/// E costs less than a short detour, so a cooling would weigh its opening cost against using it.
TEST(Fleet, LnsUsesADepotThatItMustPayForAnyway) {
  const Instance instance = instance_from(parse_yaml(
      "depots: [{id: D, x: 0, y: 0, opening_cost: 0}, {id: E, x: 20, y: 0, opening_cost: 50}]\n"
      "retailers: [{id: A, x: -80, y: 0, demand: 1}, {id: B, x: 30, y: 0, demand: 1}]\n"
      "model: {objective: distance, dispatch_cost: 0, route_capacity: 1, min_open_depots: 2}",
      Location("i")));
  EXPECT_DOUBLE_EQ(cost_of(solve(instance, {"lns", 1, {{"iterations", "500"}}})), 50 + 160 + 20);
}

TEST(Fleet, ServiceTimesHoldInBothSolvers) {
  Random random(26);
  std::size_t binding = 0;
  for (int trial = 0; trial < 60; ++trial) {
    Instance instance = random_instance(random, 2, 6);
    if (trial % 2 == 0) make_classical(random, instance);
    add_fleet(random, instance);
    const double without = brute_force_optimum(instance);
    instance.model.service_time = random.unit() * reference_distance(instance, 0, 6);
    const double optimum = brute_force_optimum(instance);
    if (optimum == unlimited) {
      EXPECT_NE(ending_of(instance, {"exact"}), "solved") << trial;
      continue;
    }
    binding += optimum > without ? 1 : 0;
    EXPECT_TRUE(close(cost_of(solve(instance, {"exact"})), optimum, 1e-6)) << trial;
    // `solve` checks the plan, so a route that is too long would throw.
    EXPECT_TRUE(
        close(cost_of(solve(instance, {"lns", 1, {{"iterations", "3000"}}})), optimum, 0.02))
        << trial;
  }
  EXPECT_GE(binding, 10U);
}

TEST(Fleet, WithMissingRoadsExactIsRightAndLnsFindsAPlan) {
  int feasible = 0;
  int missed = 0;
  for (std::uint64_t seed = 5000; seed < 5150; ++seed) {
    Random random(seed);
    const Instance instance = awkward_instance(random);
    if (instance.retailers.size() > 6) continue;
    const double optimum = brute_force_optimum(instance);
    if (optimum == unlimited) {
      ASSERT_TRUE(ending_of(instance, {"exact"}).ends_with("infeasible")) << seed;
      continue;
    }
    ++feasible;
    ASSERT_TRUE(
        close(cost_of(solve(instance, {"exact", 1, {{"start_effort", "0"}}})), optimum, 2e-9))
        << seed;
    missed +=
        close(cost_of(solve(instance, {"lns", 1, {{"iterations", "10000"}}})), optimum) ? 0 : 1;
  }
  EXPECT_GT(feasible, 50);
  EXPECT_LE(missed, feasible / 30);
}

/// By enumeration. One depot is too small by a five-millionth, and one way stands for a missing
/// road.
TEST(Fleet, LnsIsNotMisledByOddMagnitudes) {
  for (const auto& [name, optimum] :
       std::map<std::string, double>{{"tiny-overload", 219.25}, {"huge-way", 392}}) {
    const Instance instance = read_instance(source("tests/data/files/" + name + ".yaml"));
    for (std::uint64_t seed = 1; seed <= 3; ++seed)
      EXPECT_NEAR(cost_of(solve(instance, {"lns", seed})), optimum, 0.005) << name;
  }
}

TEST(Fleet, LnsComesCloseToTheProvenOptimumOfAMiddleSizedNetwork) {
  Instance instance = generated(6, 40, 3);
  instance.model.max_route_length = 260;
  instance.model.fleet = {{"van", 200, 1200, 8, 0.7, 90}, {"truck", 400, std::nullopt, 50, 1.3}};
  instance.model.min_open_depots = 4;
  instance.depots[0].status = DepotStatus::closed;
  const Outcome proven = solve(instance, {"exact"});
  ASSERT_TRUE(proven.optimal);
  EXPECT_TRUE(close(cost_of(solve(instance, {"lns", 1, {{"iterations", "20000"}}})),
                    cost_of(proven), 2e-3));
}

}  // namespace
}  // namespace clrip::test
