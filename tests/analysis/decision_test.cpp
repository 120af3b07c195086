#include "analysis/inference/comparisons.hpp"
#include "analysis/report/advice.hpp"
#include "analysis/tables/tabulate.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

SpecFile rates_spec(const std::vector<std::string>& overrides = {}) {
  return {"s.yaml",
          "instances: {generate: {depots: 2, retailers: 4, count: 8}}\n"
          "algorithms: {name: eea, grid: [3, 5, 10], mutation_rate: [0.05, 0.5]}\n",
          overrides};
}

/// The grid sizes cost 100, 110 and 120. The higher rate saves 0.1, takes four times as long, and
/// gains or loses 1 more from one instance to the next.
std::vector<TracePoint> rates_run(const Study& study, const PlannedRun& run) {
  const double grid = level_of(study, run, "grid");
  const double cost = grid == 3 ? 100 : grid == 5 ? 110 : 120;
  if (level_of(study, run, "mutation_rate") == 0.05) return costing(cost);
  return {{4, 1, cost - 0.1 + (run.case_index % 2 == 0 ? 1 : -1)}};
}

std::string advice_text(const MadeUp& study) {
  const Advice advice =
      advice_on(study.observations().study(), analyse(study.observations()).decision.value());
  std::string text = advice.headline();
  for (const Advice::Point& point : advice.points) text += '\n' + point.text;
  return text + '\n' + advice.spec;
}

TEST(Decisions, NameTheBestItsRivalsTheQuickestAndTheEdge) {
  const std::string text = advice_text(MadeUp(rates_spec(), rates_run));
  EXPECT_TRUE(has(text, "Use eea with grid=3, mutation_rate=0.5"));
  EXPECT_TRUE(has(text, "The 16.8% seen here"));
  EXPECT_TRUE(has(text, "less than the defaults, and at least 1"));
  EXPECT_TRUE(has(text, "cannot be told from grid=3, mutation_rate=0.05, which costs 0.11% more"));
  EXPECT_TRUE(has(text, "is grid=3, mutation_rate=0.05. It takes 25% of the CPU time"));
  EXPECT_TRUE(has(text, "grid explains 100% and mutation_rate 0%"));
  // No grid is smaller than 3, so that edge is no news.
  EXPECT_TRUE(has(text, "so a higher mutation_rate may do better"));
  const Study recommended =
      make_plan({"r.yaml", text.substr(text.find("name: s-recommended"))}).study;
  EXPECT_EQ(recommended.runs().at(3).key,
            make_plan(rates_spec({"grid=3", "mutation_rate=0.5"})).study.runs().at(3).key);
}

TEST(Decisions, ClaimNoMoreThanWasRun) {
  EXPECT_TRUE(has(advice_text(MadeUp(rates_spec({"count=4"}), rates_run)),
                  "Not at all. It had the lowest cost on 4 instances"));
  EXPECT_TRUE(has(advice_text(MadeUp(rates_spec({"grid=[3, 5]"}), rates_run)),
                  "nearest to the defaults (grid=5, mutation_rate=0.05)"));
  EXPECT_FALSE(analyse(MadeUp(rates_spec({"grid=3"}), rates_run).observations()).decision);
  const MadeUp crowded(rates_spec({"time_limit=1"}), rates_run,
                       [](const PlannedRun& run, RunResult& result, std::string&) {
                         result.cpu_share = run.setup_index == 0 ? 0.5 : 1;
                       });
  EXPECT_TRUE(
      has(advice_text(crowded),
          "No setting can be recommended\nNo verdict. The timed runs had unequal CPU time"));
}

TEST(Decisions, SharesOfVariationAreThoseOfLeastSquares) {
  // Main effects of ±2 and ±1, an interaction of ±1, and noise of ±1: squares of 4, 1, 1 and 1.
  const std::vector<std::vector<std::size_t>> full = {{0, 0, 1, 1}, {0, 1, 0, 1}};
  const Variation parts = split_variation({{-1, -3, 1, 3}, {-3, -1, -1, 5}}, full);
  EXPECT_NEAR(parts.factors[0], 4.0 / 7, 1e-9);
  EXPECT_NEAR(parts.factors[1], 1.0 / 7, 1e-9);
  EXPECT_NEAR(parts.together, 1.0 / 7, 1e-9);
  EXPECT_NEAR(parts.noise, 1.0 / 7, 1e-9);
  // With a cell left out, the second factor goes with the first, but must get none of its credit.
  const std::vector<std::vector<std::size_t>> partial = {{0, 0, 1}, {0, 1, 0}};
  const Variation lopsided = split_variation({{-1, -1, 2}}, partial);
  EXPECT_NEAR(lopsided.factors[0], 0.75, 1e-6);
  EXPECT_NEAR(lopsided.factors[1], 0, 1e-6);
}

/// The critical values are those of Table 5 in Demšar (2006).
TEST(Decisions, CriticalDifferencesMatchThePublishedTable) {
  for (const auto& [count, value] : {std::pair(2.0, 1.960), {3, 2.343}, {5, 2.728}, {10, 3.164}})
    EXPECT_NEAR(critical_difference(static_cast<std::size_t>(count), 14) /
                    std::sqrt(count * (count + 1) / 84),
                value, 1e-3);
}

TEST(Decisions, ThePrimalIntegralRunsToTheEndOfTheLongestRun) {
  const MadeUp study(rates_spec({"count=1", "grid=3"}), [](const Study&, const PlannedRun& run) {
    return run.setup_index == 0 ? costing(125) : std::vector<TracePoint>{{2, 1, 200}, {5, 2, 100}};
  });
  const Observations& observations = study.observations();
  const std::vector<double> integrals =
      values_of(observations.compared(), observations.measure("primal_integral"));
  EXPECT_DOUBLE_EQ(integrals.at(0), 1 + 4 * 0.2);
  EXPECT_DOUBLE_EQ(integrals.at(1), 2 + 3 * 0.5);
}

TEST(Decisions, OnlyCellsOnTheSameInstancesCompeteForTheMark) {
  const MadeUp study(
      rates_spec({"retailers=[4, 5]", "mutation_rate=0.05",
                  "tables=[{rows: [retailers, grid], columns: [{title: a}]}, "
                  "{rows: retailers, columns: [{title: a, where: {grid: 5}}, {title: b, where: "
                  "{grid: 3}}]}]"}),
      [](const Study& plan, const PlannedRun& run) {
        return costing(level_of(plan, run, "grid") * level_of(plan, run, "retailers"));
      });
  std::vector<std::string> marked;
  for (const Table& table : tabulate(study.observations())) {
    for (const std::vector<Cell>& row : table.rows) {
      for (const Cell& cell : row) {
        if (cell.is_best) marked.push_back(cell.text);
      }
    }
  }
  EXPECT_EQ(join(marked, " "), "12.00 15.00 12.00 15.00");
}

}  // namespace
}  // namespace clrip::test
