#include <set>

#include "engine/algorithms/algorithm.hpp"
#include "engine/configure.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

double opening_cost_of(const Instance& instance, const Solution& solution) {
  std::set<std::size_t> used;
  for (const Route& route : solution.routes) used.insert(route.depot);
  double cost = 0;
  for (const std::size_t depot : used) cost += instance.depots[depot].opening_cost;
  return cost;
}

/// What every algorithm promises. `solve` itself checks each solution and its price.
class EveryAlgorithm : public testing::TestWithParam<std::string> {
 protected:
  static SolveOptions with_effort(const std::string& amount) {
    SolveOptions options{GetParam()};
    for (const SettingSpec& parameter : find_algorithm(GetParam(), {}).parameters) {
      if (parameter.name == "generations" || parameter.name == "iterations" ||
          parameter.name == "restarts")
        options.parameters[parameter.name] = amount;
    }
    return options;
  }

  /// The search's own result and trace, before `solve` checks the one and completes the other.
  static std::pair<SearchResult, std::vector<TracePoint>> search(const Instance& instance,
                                                                 const std::string& effort) {
    const Algorithm& algorithm = find_algorithm(GetParam(), {});
    Assignments given;
    for (const auto& [key, text] : with_effort(effort).parameters)
      given.push_back({.kind = Node::Kind::scalar, .key = key, .text = text});
    const Stop never;
    Trace trace(never);
    Random random(1);
    SearchResult result =
        algorithm.search(instance, configure(algorithm, given, {}), random, never, trace);
    return {std::move(result), trace.points()};
  }
};

TEST_P(EveryAlgorithm, SolvesOneDepotAndOneRetailer) {
  const Instance instance{"", {}, {{"D", {0, 0}, 100}}, {{"R", {31.6, 0}, 420.5}}};
  EXPECT_TRUE(close(cost_of(solve(instance, with_effort("20"))), 100 + 228.714435593));
}

TEST_P(EveryAlgorithm, EndsItsFallingTraceAtItsSolutionsCost) {
  Random random(8);
  for (std::size_t trial = 0; trial < 48; ++trial) {
    const Instance instance = random_instance(random, 1 + trial % 4, 1 + trial / 6);
    const auto [result, trace] = search(instance, "20");
    double cost = opening_cost_of(instance, result.solution);
    for (const Route& route : result.solution.routes) cost += cost_of_route(instance, route);
    ASSERT_FALSE(trace.empty()) << trial;
    EXPECT_TRUE(close(trace.back().cost, cost, 1e-8)) << trial;
    for (std::size_t i = 1; i < trace.size(); ++i)
      EXPECT_LE(trace[i].cost, trace[i - 1].cost + 1e-6) << trial;
  }
}

TEST_P(EveryAlgorithm, KeepsToABudgetBelowWhatItWouldSpend) {
  int binding = 0;
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    Instance instance = generated(4, 7, seed);
    instance.model.budget = unlimited;
    for (Depot& depot : instance.depots) depot.opening_cost /= 100;
    const auto spent = [&] {
      return opening_cost_of(instance, search(instance, "20").first.solution);
    };
    instance.model.budget = 0.99 * spent();
    if (std::ranges::min(instance.depots, {}, &Depot::opening_cost).opening_cost >
        instance.model.budget)
      continue;
    ++binding;
    EXPECT_LE(spent(), instance.model.budget) << seed;
  }
  EXPECT_GE(binding, 6);
}

TEST_P(EveryAlgorithm, PricesItsSolutionsRightOnRoadsAndOnTheEarth) {
  Random random(12);
  for (std::size_t trial = 0; trial < 30; ++trial) {
    Instance instance = random_instance(random, 1 + trial % 3, 2 + trial % 5);
    if (trial % 2 == 0) move_to_the_date_line(instance);
    if (trial % 4 != 0) add_random_matrix(random, instance, false);
    const Outcome outcome = solve(instance, with_effort("20"));
    EXPECT_GE(cost_of(outcome), brute_force_optimum(instance) - 1e-6) << trial;
  }
}

TEST_P(EveryAlgorithm, DrivesAOneWayRingTheRightWayOrSaysThatItNeedsCoordinates) {
  Instance ring{"", {}, {{"D", {}, 0}}, {{"A", {}, 50}, {"B", {}, 50}, {"C", {}, 50}}};
  std::vector<double> matrix(16, 500);
  for (std::size_t node = 0; node < 4; ++node) {
    matrix[node * 4 + node] = 0;
    matrix[node * 4 + (node + 3) % 4] = 1;
  }
  ring.distances = std::make_shared<const std::vector<double>>(matrix);
  ring.has_positions = false;
  if (find_algorithm(GetParam(), {}).needs_positions) {
    EXPECT_TRUE(
        has(error_of([&] { solve(ring, with_effort("9")); }), "needs the sites' coordinates"));
  } else {
    EXPECT_EQ(solve(ring, with_effort("300")).solution, (Solution{{{0, {2, 1, 0}}}}));
  }
}

TEST_P(EveryAlgorithm, FillsLimitsExactlyDespiteRounding) {
  const Instance instance{"",
                          {.route_capacity = 0.3, .lead_time_demand = {.max = 0}},
                          {{"D", {0, 0}, 1}},
                          {{"A", {5, 5}, 0.1}, {"B", {5, 5}, 0.2}}};
  EXPECT_EQ(solve(instance, with_effort("200")).solution.routes.size(), 1U);
}

TEST_P(EveryAlgorithm, RepeatsItselfForASeedWhateverTimeLimitItDoesNotReach) {
  const Instance instance = sample_instance("5x30");
  SolveOptions limited = with_effort("3000");
  limited.parameters["time_limit"] = "250";
  const Outcome first = solve(instance, with_effort("3000"));
  const Outcome second = solve(instance, limited);
  EXPECT_EQ(first.solution, second.solution);
  EXPECT_EQ(first.evaluations, second.evaluations);
}

TEST_P(EveryAlgorithm, ReturnsASolutionWhenStoppedLongBeforeItsEnd) {
  const Instance instance = generated(20, 1500);
  SolveOptions options = with_effort("1e15");
  const std::atomic<bool> interrupt = true;
  options.interrupt = &interrupt;
  const Outcome interrupted = solve(instance, options);
  options.interrupt = nullptr;
  options.parameters["time_limit"] = "0.02";
  for (const Outcome& outcome : {interrupted, solve(instance, options)}) {
    // Only an algorithm that gives a bound could call its solution optimal.
    ASSERT_EQ(outcome.lower_bound.has_value(), GetParam() == "exact");
    if (!outcome.lower_bound) continue;
    EXPECT_LT(*outcome.lower_bound, cost_of(outcome));
    EXPECT_FALSE(outcome.optimal);
  }
}

std::vector<std::string> algorithm_names() {
  std::vector<std::string> names;
  for (const Algorithm& algorithm : built_in_algorithms()) names.push_back(algorithm.name);
  return names;
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, EveryAlgorithm, testing::ValuesIn(algorithm_names()),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace clrip::test
