#include "analysis/inference/findings.hpp"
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

TEST(Decisions, NameTheBestItsRivalsTheQuickestAndTheEdge) {
  const std::string text = MadeUp(rates_spec(), rates_run).advice();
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
  EXPECT_TRUE(has(MadeUp(rates_spec({"count=4"}), rates_run).advice(),
                  "Not at all. No setting was cheaper on 4 instances"));
  EXPECT_TRUE(has(MadeUp(rates_spec({"grid=[3, 5]"}), rates_run).advice(),
                  "nearest to the defaults (grid=5, mutation_rate=0.05)"));
  EXPECT_FALSE(analyse(MadeUp(rates_spec({"grid=3"}), rates_run).observations()).decision);
  const MadeUp crowded(rates_spec({"time_limit=1"}), rates_run,
                       [](const PlannedRun& run, RunResult& result, std::string&) {
                         result.cpu_share = run.setup_index == 0 ? 0.5 : 1;
                       });
  EXPECT_TRUE(
      has(crowded.advice(),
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

SpecFile generated_spec(const std::string& sizes, const std::string& rest) {
  return {"s.yaml", "instances: {generate: {depots: 1, " + sizes + "}}\n" + rest};
}

/// Runs from -1 to 1 and back over the samples, with the mean 0 over each four.
double wobble(const PlannedRun& run) {
  return std::array{-1.0, 0.3, 1.0, -0.3}.at((run.case_index + run.setup_index) % 4);
}

TEST(Decisions, NoisyWeakRivalsDoNotHideASmallSteadyDifference) {
  const auto advice_among = [](const std::string& grids) {
    return MadeUp(generated_spec("retailers: 1, count: 20",
                                 "algorithms: {name: eea, grid: [" + grids + "]}"),
                  [](const Study&, const PlannedRun& run) {
                    if (run.setup_index > 1) return costing(130 + 15 * wobble(run));
                    return costing(run.setup_index == 0 ? 100 : 100.2 + 0.1 * wobble(run));
                  })
        .advice();
  };
  EXPECT_TRUE(has(advice_among("3, 4, 5"), "it is the best of the 3 settings"));
  EXPECT_TRUE(has(advice_among("3, 4, 5, 6, 7"), "it is the best of the 5 settings"));
}

TEST(Decisions, WhereCostsHardlyDifferTheQuickestIsRecommended) {
  const std::string text =
      MadeUp(generated_spec("retailers: 1, count: 20",
                            "algorithms: {name: lns, iterations: [5000, 6000, 7000]}"),
             [](const Study& study, const PlannedRun& run) {
               const double effort = level_of(study, run, "iterations") / 1000;
               return std::vector<TracePoint>{{effort, 1, 100 - effort / 1000 + wobble(run) / 50}};
             })
          .advice();
  EXPECT_TRUE(has(text, "Use lns with iterations=5000\n"));
  EXPECT_TRUE(has(text, "no difference that matters"));
  EXPECT_FALSE(has(text, "would decide"));
  EXPECT_FALSE(has(text, "may do better"));
}

/// grid=3 is the cheapest setting on the small instances, and fails on the large ones.
MadeUp with_brittle_setting(const std::string& tables = "") {
  return {generated_spec("retailers: [1, 10], count: 8",
                         "algorithms: {name: eea, grid: [3, 4, 5]}\n" + tables),
          [](const Study& study, const PlannedRun& run) {
            const double cost = level_of(study, run, "grid") * level_of(study, run, "retailers");
            return cost == 30 ? std::vector<TracePoint>() : costing(cost);
          }};
}

TEST(Decisions, ASettingThatFailsIsNamedAndNotRecommended) {
  const std::string text = with_brittle_setting().advice();
  EXPECT_TRUE(has(text, "Use eea with grid=4\n"));
  EXPECT_TRUE(has(text,
                  "grid=3 failed on 8 of 16 instances. Where it has a result, it costs -25.00% "
                  "against grid=4"));
}

TEST(Decisions, TablesAverageOverTheInstancesThatTheirRowsShare) {
  const std::vector<Table> tables =
      tabulate(with_brittle_setting("tables: [{rows: grid, columns: [{title: a}]},"
                                    " {rows: [retailers, grid], columns: [{title: a}]},"
                                    " {rows: algorithm, columns: [{title: a, where: {grid: 4}}]}]")
                   .observations());
  const auto figures = [](const Table& table) {
    std::vector<std::string> texts;
    for (const std::vector<Cell>& row : table.rows) texts.push_back(row.end()[-2].text);
    return join(texts, " ");
  };
  EXPECT_EQ(figures(tables.at(0)), "3.00 4.00 5.00");
  EXPECT_EQ(figures(tables.at(1)), "3.00 4.00 5.00 n/a 40.00 50.00");
  EXPECT_EQ(figures(tables.at(2)), "22.00");
}

TEST(Decisions, HundredsOfTiedSettingsGetTheirAdvice) {
  const MadeUp study(
      generated_spec("retailers: 1, count: 6",
                     "algorithms: {name: lns, iterations: {min: 1, max: 343, step: 1}}"),
      [](const Study&, const PlannedRun&) { return costing(7); });
  EXPECT_TRUE(has(study.advice(), "342 other settings are within 0.1%"));
}

TEST(Decisions, EachSettingHasItsOwnGap) {
  const MadeUp study(
      generated_spec("retailers: 1, count: 2",
                     "algorithms: {name: eea, grid: [3, 4, 5]}\noptimum: true"),
      [](const Study& plan, const PlannedRun& run) {
        if (plan.setups[run.setup_index].is_reference) return costing(100);
        return costing(100 + std::pow(level_of(plan, run, "grid"), 2));
      },
      [](const PlannedRun&, RunResult& result, std::string&) {
        result.optimal = result.cost == 100;
        if (result.optimal) result.lower_bound = 100;
      });
  EXPECT_TRUE(has(study.findings(),
                  "The 3 settings of eea average from 9.0% (grid=3) to 25.0% (grid=5) above the "
                  "proven optimum."));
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
