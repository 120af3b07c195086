#include "engine/algorithms/hm/construction.hpp"
#include "engine/algorithms/hm/depot_improvement.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

SearchResult build(const Instance& instance, Splitting splitting, std::uint64_t seed) {
  Random random(seed);
  return construct(instance, Distances(instance), splitting, random, Stop());
}

TEST(Construction, EachAppendedRetailerIsTheCheapestByTheReferenceEvaluator) {
  const Instance instance = sample_instance("5x30");
  const auto tour_cost = [&](const std::vector<std::size_t>& stops) {
    Instance alone{"", instance.model, {{"", instance.retailers[stops[0]].at}}, {}};
    alone.model.route_capacity = unlimited;
    Route route;
    for (const std::size_t stop : stops) {
      route.retailers.push_back(alone.retailers.size());
      alone.retailers.push_back(instance.retailers[stop]);
    }
    return evaluate(alone, {{route}}).cost.total();
  };
  std::vector<std::size_t> sequence;
  std::vector<std::vector<std::size_t>> route_before;
  std::vector<std::size_t> growing;
  for (const Route& route : build(instance, Splitting::off, 1).solution.routes) {
    for (const std::size_t stop : route.retailers) {
      sequence.push_back(stop);
      route_before.push_back(growing);
      if (stop == route.retailers.front()) growing.clear();
      growing.push_back(stop);
    }
  }
  for (std::size_t i = 1; i < sequence.size(); ++i) {
    std::vector<std::size_t> stops = route_before[i];
    stops.push_back(sequence[i]);
    const double chosen = tour_cost(stops);
    for (std::size_t later = i + 1; later < sequence.size(); ++later) {
      stops.back() = sequence[later];
      ASSERT_LE(chosen, tour_cost(stops));
    }
  }
}

TEST(Construction, OnlySplittingPartsAFarRetailerFromItsRoute) {
  const Instance instance{"",
                          {},
                          {{"D", {0, 0}, 10}},
                          {{"A", {1, 0}, 600}, {"B", {0, 1}, 600}, {"far", {150, 0}, 200}}};
  EXPECT_EQ(build(instance, Splitting::off, 1).solution.routes.size(), 1U);
  EXPECT_EQ(build(instance, Splitting::on, 1).solution.routes.at(1), (Route{0, {2}}));
}

TEST(DepotImprovement, DropKeepsTheBestOnTheWayAndSwapRespectsTheBudget) {
  Instance instance{"", {}, {{"", {}, 10}, {"", {}, 10}, {"", {}, 10}, {"", {}, 11}}, {}};
  // All three open cost 33; without depot 1, 24; without depot 0 too, 111. Depot 3 would give 23.
  const std::vector<double> costs = {1, 50, 50, 0, /**/ 2, 1, 50, 1, /**/ 50, 50, 1, 99};
  for (const double budget : {20.0, 21.0}) {
    instance.model.budget = budget;
    double least = unlimited;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      const DepotTerms none(instance);
      DepotImprovement improvement(instance, none, costs, {{0, {}}, {1, {}}, {2, {}}});
      improvement.drop(Stop());
      EXPECT_EQ(improvement.cost(), 24);
      Random random(seed);
      improvement.exchange(random, Stop());
      least = std::min(least, improvement.cost());
    }
    EXPECT_EQ(least, budget == 20 ? 24 : 23);
  }
}

TEST(Hm, RestartsGiveTheCheapestOfSoManyConstructions) {
  const Instance instance = sample_instance("5x50-budget");
  const Distances distances(instance);
  for (const Splitting splitting : {Splitting::off, Splitting::on}) {
    Random random(4);
    std::vector<double> costs(25);
    for (double& cost : costs)
      cost = construct(instance, distances, splitting, random, Stop()).cost;
    ASSERT_LT(std::ranges::min(costs), costs.front());
    SolveOptions options{"hm", 4, {{"split", splitting == Splitting::on ? "true" : "false"}}};
    EXPECT_TRUE(close(cost_of(solve(instance, options)), costs.front()));
    options.parameters["restarts"] = "25";
    EXPECT_TRUE(close(cost_of(solve(instance, options)), std::ranges::min(costs)));
  }
}

}  // namespace
}  // namespace clrip::test
