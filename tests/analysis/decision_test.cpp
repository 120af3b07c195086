#include "analysis/inference/findings.hpp"
#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/advice.hpp"
#include "analysis/tables/tabulate.hpp"
#include "experiments/metrics.hpp"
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

TEST(Decisions, NameTheBestItsRivalsAndTheQuickest) {
  const std::string text = MadeUp(rates_spec(), rates_run).advice();
  EXPECT_TRUE(has(text, "Use eea with grid=3, mutation_rate=0.5"));
  EXPECT_TRUE(has(text, "The 16.8% seen"));
  EXPECT_TRUE(has(text, "less than the defaults, and at least 1"));
  EXPECT_TRUE(has(text, "cannot be told from grid=3, mutation_rate=0.05, which costs 0.11% more"));
  EXPECT_TRUE(has(text, "at 25% of the CPU time: grid=3, mutation_rate=0.05."));
  EXPECT_TRUE(has(text, "grid changes the cost by 20.0%. No effect is shown for mutation_rate."));
  // No grid is smaller than 3, and the rate's edge may be chance.
  EXPECT_FALSE(has(text, "may do better"));
  const Study recommended =
      make_plan({"r.yaml", text.substr(text.find("name: s-recommended"))}).study;
  EXPECT_EQ(recommended.runs().at(3).key,
            make_plan(rates_spec({"grid=3", "mutation_rate=0.5"})).study.runs().at(3).key);
}

TEST(Decisions, ClaimNoMoreThanWasRun) {
  EXPECT_TRUE(has(MadeUp(rates_spec({"count=4"}), rates_run).advice(),
                  "was the cheapest, but 4 instances are too few to be sure"));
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

SpecFile generated_spec(const std::string& sizes, const std::string& rest) {
  return {"s.yaml", "instances: {generate: {depots: 1, " + sizes + "}}\n" + rest};
}

/// Runs from -1 to 1 and back over the samples, with the mean 0 over each four.
double wobble(const PlannedRun& run) {
  return std::array{-1.0, 0.3, 1.0, -0.3}.at((run.case_index + run.setup_index) % 4);
}

TEST(Decisions, AnEdgeWithAShownEffectGetsASpecThatCanRun) {
  const std::string text =
      MadeUp(generated_spec("retailers: 1, count: 8",
                            "algorithms: {name: eea, neighborhood: [3, 7], mutation_rate: [0.01, "
                            "0.1], crossover_rate: [0.2, 0.4]}"),
             [](const Study& study, const PlannedRun& run) {
               return costing(100 - level_of(study, run, "neighborhood") +
                              50 * level_of(study, run, "mutation_rate") + wobble(run) / 9);
             })
          .advice();
  const std::size_t start = text.find("name: s-next");
  const Study next =
      make_plan({"n.yaml", text.substr(start, text.find("name: s-recommended") - start)}).study;
  std::vector<std::string> settings;
  for (const clrip::Setup& setup : next.setups)
    settings.push_back(setup.parameters.at("neighborhood") + ' ' +
                       setup.parameters.at("mutation_rate"));
  std::ranges::sort(settings);
  // A neighbourhood is odd, and at most the grid of 10.
  EXPECT_EQ(join(settings, ", "), "7 0.001, 7 0.01, 9 0.001, 9 0.01");
}

TEST(Decisions, ParametersThatChangedTogetherGetNoEffectOfTheirOwn) {
  const auto advice_with = [](const std::string& more) {
    return MadeUp(generated_spec(
                      "retailers: 1, count: 8",
                      "algorithms: [{name: eea, label: a}, {name: eea, label: b, grid: 5, "
                      "mutation_rate: 0.2},"
                      " {name: eea, label: c, grid: 5, mutation_rate: 0.5, neighborhood: 5}" +
                          more + "]"),
                  [](const Study& study, const PlannedRun& run) {
                    return costing(100 + level_of(study, run, "grid") + wobble(run) / 9);
                  })
        .advice();
  };
  EXPECT_TRUE(has(advice_with(""), "changed together, so their effects cannot be told apart"));
  EXPECT_FALSE(has(advice_with(""), "changes the cost"));
  EXPECT_TRUE(
      has(advice_with(", {name: eea, label: d, grid: 20}"), "grid changes the cost by 9.1%"));
}

TEST(Decisions, ASlowWinnerComesWithTheSettingForShortRuns) {
  // The defaults end at 104 after a second. grid=3 passes them after 6 s, and ends at 100 after 30.
  const MadeUp study(
      generated_spec("retailers: 1, count: 8", "algorithms: {name: eea, grid: [3, 10, 12]}"),
      [](const Study&, const PlannedRun& run) -> std::vector<TracePoint> {
        const double off = wobble(run) / 9;
        if (run.setup_index == 0)
          return {{0.1, 1, 130 + off}, {6, 2, 103 + off}, {30, 3, 100 + off}};
        return {{0.1, 1, 150}, {1, 2, (run.setup_index == 1 ? 104 : 140) + off}};
      });
  const ShortRuns found = analyse(study.observations()).decision.value().short_runs.value();
  EXPECT_NEAR(found.until, 6.2, 0.25);
  EXPECT_TRUE(has(study.advice(), "use the defaults: 20.0% cheaper at equal time"));
}

TEST(Decisions, AmongManySettingsThatFailNowAndThenTheCheapestIsFound) {
  const MadeUp study(
      generated_spec("retailers: 1, count: 20",
                     "algorithms: {name: lns, iterations: {min: 1, max: 60, step: 1}}"),
      [](const Study&, const PlannedRun& run) {
        // No instance has a result of every setting.
        if ((run.case_index + run.setup_index) % 10 == 0) return std::vector<TracePoint>();
        return costing(static_cast<double>((1 + run.case_index) * (100 + run.setup_index)));
      });
  const Ranking ranking = rank_settings(study.observations());
  ASSERT_EQ(ranking.contenders().size(), 60U);
  EXPECT_EQ(ranking.leader().setup, 0U);
  EXPECT_TRUE(close(ranking.leader().mean_cost, 10.5 * 100, 1e-6));
}

TEST(Decisions, AClaimOnAFigureThatOneSideLacksSaysSo) {
  const MadeUp study(
      generated_spec(
          "retailers: 1, count: 6",
          "algorithms: [eea, hm]\n"
          "claims: {better: {algorithm: eea}, than: {algorithm: hm}, value: metrics.carbon}"),
      [](const Study&, const PlannedRun&) { return costing(1); },
      [](const PlannedRun& run, RunResult& result, std::string&) {
        if (run.setup_index == 0) result.metrics = encode_metrics({{"carbon", 1}});
      });
  EXPECT_EQ(reason_of(study.verdicts().front()), "No verdict. hm does not record metrics.carbon.");
}

TEST(Decisions, EqualNumbersOfTwoEntriesAreOneLevel) {
  const auto study_with = [](const std::string& values) {
    return make_plan(
               generated_spec("retailers: 1", "algorithms: [{name: eea, generations: " + values +
                                                  "}, {name: mine, command: [sh, '{generations}', "
                                                  "'{output}'], generations: 1e2}]"))
        .study;
  };
  EXPECT_EQ(study_with("100").axes, std::vector<std::string>{"algorithm"});
  const Study study = study_with("[100, 200]");
  EXPECT_EQ(*study.setup_level(2, "generations"), "100");
  EXPECT_EQ(study.setups[2].parameters.at("generations"), "1e2");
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
                  "Mean cost above the proven optimum: eea from 9.0% (grid=3) to 25.0% (grid=5)."));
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
