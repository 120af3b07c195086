#include <algorithm>
#include <numeric>

#include "engine/algorithms/eea/evolution.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

using Genome = std::vector<SiteIndex>;

Genome inverse(const Genome& ranks) {
  Genome order(ranks.size());
  eea::invert(ranks, order);
  return order;
}

TEST(Decoder, ReadsThePapersWorkedExample) {
  // Section 3.4: D3 serves R2 and then R1, and D1 serves R3 and then R4.
  Instance instance = generated(3, 4, 1, {"demand.min=400", "demand.max=400"});
  instance.retailers[2].demand = instance.retailers[3].demand = 300;
  const Distances distances(instance);
  const Genome depots = {2, 2, 0, 0};
  const Genome order = inverse({2, 0, 1, 3});
  EXPECT_EQ(eea::make_greedy_decoder(instance, distances)->decode(depots, order),
            (Solution{{{0, {2, 3}}, {2, {1, 0}}}}));
  // Where R1 and R2 together exceed the capacity, D3 runs two routes.
  instance.model.route_capacity = 700;
  EXPECT_EQ(eea::make_greedy_decoder(instance, distances)->decode(depots, order),
            (Solution{{{0, {2, 3}}, {2, {1}}, {2, {0}}}}));
}

TEST(Operators, AMutationSwapsTwoGenesAndLeavesItsParent) {
  Instance instance = generated(1, 9, 1, {"demand.max=200"});
  const Distances distances(instance);
  const Stop stop;
  Random random(5);
  for (int trial = 0; trial < 50; ++trial) {
    Trace trace(stop);
    eea::GeneBank bank({instance, distances}, {.capacity = 8, .cache = false}, trace);
    const Solution parent{{{0, {0, 1, 2, 3, 4, 5, 6, 7, 8}}}};
    const eea::Pair pair = bank.adopt(parent);
    eea::GenomeId mutant = pair.r;
    bank.mutate<eea::Half::r>(mutant, random);
    bank.cost(pair.l, mutant);
    const std::vector<std::size_t> stops = bank.best().solution.routes.at(0).retailers;
    std::size_t moved = 0;
    for (std::size_t i = 0; i < stops.size(); ++i) moved += stops[i] != i ? 1U : 0U;
    EXPECT_EQ(moved, 2U);
    EXPECT_TRUE(close(bank.cost(pair.l, pair.r), evaluate(instance, parent).cost.total()));
  }
}

TEST(Selection, ChancesFallLinearlyWithRankAndTiesGoToTheEarlier) {
  const std::vector<double> costs = {7, 3, 9, 3};
  const std::vector<double> weights = {2, 4, 1, 3};
  eea::RankSelection selection(4);
  selection.rank(costs);
  EXPECT_EQ(selection.best(), 1U);
  Random random(6);
  std::vector<double> drawn(4);
  for (int i = 0; i < 100'000; ++i) ++drawn[selection.draw(random)];
  for (std::size_t i = 0; i < 4; ++i) EXPECT_NEAR(drawn[i] / 10'000, weights[i], 0.06);
}

TEST(Selection, RanksAsAStableSortDoesAtEverySize) {
  Random random(7);
  for (std::size_t size = 1; size <= 50; ++size) {
    std::vector<double> costs(size);
    for (double& cost : costs) cost = static_cast<double>(random.below(6));
    std::vector<std::size_t> sorted(size);
    std::iota(sorted.begin(), sorted.end(), 0U);
    std::ranges::stable_sort(sorted, {}, [&](std::size_t i) { return costs[i]; });
    eea::RankSelection selection(size);
    selection.rank(costs);
    for (; !sorted.empty(); sorted.pop_back(), selection.leave_out_worst()) {
      ASSERT_EQ(selection.worst(), sorted.back());
    }
  }
}

TEST(Eea, TheCacheChangesNoResult) {
  for (const char* decoder : {"greedy", "optimal_split"}) {
    SolveOptions options{
        "eea", 7, {{"generations", "150"}, {"mutation_rate", "0.3"}, {"decoder", decoder}}};
    const Instance instance = sample_instance(decoder[0] == 'g' ? "5x50-budget" : "5x10");
    const Outcome cached = solve(instance, options);
    options.parameters["cache"] = "false";
    const Outcome uncached = solve(instance, options);
    EXPECT_EQ(cached.solution, uncached.solution);
    EXPECT_EQ(uncached.cache_hits, 0U);
    EXPECT_GT(cached.cache_hits, 0U);
    EXPECT_EQ(cached.evaluations + cached.cache_hits, uncached.evaluations);
  }
}

std::uint64_t requests_of(const Outcome& outcome) {
  return outcome.evaluations + outcome.cache_hits;
}

TEST(Eea, WorksAtTheEndsOfItsParameterRanges) {
  const Instance instance = sample_instance("5x50-budget");
  for (const char* rate : {"0", "1"}) {
    for (const auto& [grid, width] : {std::pair("3", "3"), {"7", "7"}, {"24", "3"}}) {
      const Outcome outcome = solve(instance, {"eea",
                                               1,
                                               {{"generations", "30"},
                                                {"grid", grid},
                                                {"neighborhood", width},
                                                {"heuristic_rate", rate},
                                                {"crossover_rate", rate},
                                                {"mutation_rate", rate}}});
      const Outcome start = solve(instance, {"eea",
                                             1,
                                             {{"generations", "0"},
                                              {"grid", grid},
                                              {"neighborhood", width},
                                              {"heuristic_rate", rate}}});
      EXPECT_LE(cost_of(outcome), cost_of(start));
      EXPECT_GT(requests_of(outcome), requests_of(start));
    }
  }
}

TEST(Relatives, StartFromTheFirstPopulationOfEeaAndImproveOnIt) {
  const Instance instance = sample_instance("5x50-budget");
  const Outcome start = solve(instance, {"eea", 3, {{"generations", "0"}}});
  for (const char* name : {"sea", "ga"}) {
    EXPECT_EQ(solve(instance, {name, 3, {{"generations", "0"}}}).solution, start.solution);
    EXPECT_LT(cost_of(solve(instance, {name, 3, {{"generations", "300"}}})), 0.95 * cost_of(start));
  }
}

TEST(Relatives, AskForTheCostsOfTheirOwnStepsOnly) {
  const Instance instance = sample_instance("5x30");
  // Step 5 prices two neighbourhoods of nine, and step 9 every whole solution but the best.
  EXPECT_EQ(requests_of(solve(instance, {"sea", 1, {{"generations", "7"}}})), 100 + 7 * 20 * 18U);
  EXPECT_EQ(requests_of(solve(instance, {"ga", 1, {{"generations", "7"}, {"population", "31"}}})),
            31 + 7 * 30U);
}

TEST(Relatives, StopWithinAStepOfMaxEvaluationsWithOrWithoutTheCache) {
  const Instance instance = sample_instance("5x30");
  for (const char* name : {"eea", "sea", "ga"}) {
    for (const std::uint64_t limit : {1U, 40U, 30'000U}) {
      SolveOptions options{
          name, 5, {{"generations", "1e12"}, {"max_evaluations", std::to_string(limit)}}};
      const Outcome cached = solve(instance, options);
      EXPECT_GE(requests_of(cached), limit);
      EXPECT_LE(requests_of(cached), limit < 100 ? limit : limit + 280) << name;
      options.parameters["cache"] = "false";
      EXPECT_EQ(solve(instance, options).solution, cached.solution);
    }
  }
}

TEST(Relatives, TheGaWorksAtTheEndsOfItsRanges) {
  const Instance instance = sample_instance("5x50-budget");
  for (const char* population : {"3", "2500"}) {
    SolveOptions options{"ga", 1, {{"population", population}, {"heuristic_rate", "0"}}};
    options.parameters.insert(
        {{"crossover_rate", "1"}, {"mutation_rate", "1"}, {"generations", "5"}});
    const Outcome outcome = solve(instance, options);
    options.parameters["generations"] = "0";
    const Outcome start = solve(instance, options);
    EXPECT_LE(cost_of(outcome), cost_of(start));
    EXPECT_EQ(requests_of(outcome) - requests_of(start), 5 * (std::stoul(population) - 1));
  }
}

}  // namespace
}  // namespace clrip::test
