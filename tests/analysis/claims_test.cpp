#include "analysis/inference/claims.hpp"

#include <algorithm>

#include "analysis/inference/findings.hpp"
#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/verdict_tables.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// Gives a run's cost from its sample, its level (grid 4, 5 or 6, as 0, 1, 2) and its replicate.
using Costs = std::function<std::optional<double>(double, double, double)>;

SpecFile three_levels(int instances, int replicates, const std::string& claims) {
  return {"s.yaml",
          "instances: {generate: {depots: 1, retailers: 1}}\n"
          "algorithms: {name: eea, grid: [4, 5, 6]}\nclaims: " +
              claims,
          {"count=" + std::to_string(instances), "replicates=" + std::to_string(replicates)}};
}

MadeUp made_up(int instances, int replicates, const std::string& claims, const Costs& costs) {
  return {three_levels(instances, replicates, claims), [&](const Study&, const PlannedRun& run) {
            const auto cost =
                costs(static_cast<double>(run.case_index), static_cast<double>(run.setup_index),
                      static_cast<double>(run.replicate));
            return cost ? costing(*cost) : std::vector<TracePoint>();
          }};
}

const std::string every_kind =
    "[{best: {grid: 4}}, {best: {grid: 5}}, {better: {grid: 5}, than: {grid: 6}}, {rises: grid}, "
    "{falls: grid},"
    " {all: [{rises: grid}, {best: {grid: 6}}]}]";

double rising(double sample, double level, double replicate) {
  return (1 + 50 * sample) * (100 + 2 * level + 0.01 * level * (sample + replicate - 1));
}

TEST(Claims, AClearEffectDecidesEachKindDespiteVastDifferencesBetweenInstances) {
  const MadeUp study = made_up(10, 1, every_kind, rising);
  EXPECT_EQ(study.outcomes(),
            "supported, contradicted, supported, supported, contradicted, contradicted");
  const Evidence weakest = study.verdicts().at(0).as_run.evidence.at(0);
  EXPECT_NEAR(weakest.comparison.difference.effect, 100 * (100 / 102.045 - 1), 1e-3);
  const Decision decision = analyse(study.observations()).decision.value();
  EXPECT_EQ(decision.recommended().side.name, "grid=4");
  EXPECT_EQ(std::ranges::count_if(decision.ranking.places, &Place::is_ruled_out), 2);
}

TEST(Claims, ATrendGoesFromItsFirstLevelToItsLast) {
  const MadeUp study = made_up(8, 1, "{falls: grid}", [](double, double level, double) {
    return level == 0 ? 1000 : 300 - 95 * level;
  });
  EXPECT_TRUE(has(reason_of(study.verdicts().at(0)), "falls by 89.00%"));
}

TEST(Claims, ManyReplicatesOfFewInstancesAreNotEnough) {
  const MadeUp study = made_up(3, 40, "{best: {grid: 4}}", rising);
  EXPECT_EQ(study.outcomes(), "inconclusive");
  EXPECT_TRUE(has(reason_of(study.verdicts().at(0)), "Not enough data: 3 instances"));
}

TEST(Claims, TooFewInstancesAreCalledThatHoweverClearTheEffect) {
  EXPECT_EQ(made_up(6, 1, "{best: {grid: 4}}", rising).outcomes(), "supported");
  const MadeUp study = made_up(5, 1, "{best: {grid: 4}}", rising);
  EXPECT_EQ(study.outcomes(), "inconclusive");
  EXPECT_TRUE(has(reason_of(study.verdicts().at(0)), "5 instances, where a test needs at least 6"));
}

TEST(Claims, OnOneInstanceAVerdictSaysSo) {
  const MadeUp study = made_up(1, 10, "{best: {grid: 4}}", rising);
  EXPECT_EQ(study.outcomes(), "supported");
  EXPECT_TRUE(has(reason_of(study.verdicts().at(0)), "holds for that instance only"));
}

TEST(Claims, WinsThatEqualTheLossesDecideNothing) {
  const MadeUp study = made_up(70, 1, "{better: {grid: 4}, than: {grid: 5}}",
                               [](double sample, double level, double) {
                                 return sample < 30 && (sample < 15) == (level == 0) ? 110 : 100;
                               });
  EXPECT_EQ(study.outcomes(), "inconclusive");
  EXPECT_NEAR(study.verdicts().at(0).as_run.evidence.at(0).comparison.difference.p, 1, 1e-9);
  EXPECT_TRUE(has(reason_of(study.verdicts().at(0)), "70 instances, 40 ties"));
}

TEST(Claims, AStepTheWrongWayContradictsATrend) {
  const MadeUp study = made_up(10, 1, "{falls: grid}", [](double, double level, double) {
    return level == 0 ? 200 : 100 + level;
  });
  EXPECT_EQ(study.outcomes(), "contradicted");
}

TEST(Claims, ASettingThatFailsDoesNotWinOnTheRest) {
  const auto failing_on = [](double instances, const std::string& limit) {
    return made_up(20, 1, "{better: {grid: 4}, than: {grid: 5}}\n" + limit,
                   [=](double sample, double level, double) {
                     return sample < instances && level == 0 ? std::nullopt
                                                             : std::optional(100 + level);
                   });
  };
  EXPECT_EQ(failing_on(6, "").outcomes(), "inconclusive");
  EXPECT_TRUE(has(reason_of(failing_on(6, "").verdicts().at(0)),
                  "grid=4 failed on 6 of 20 instances, so its lead over grid=5 holds only where"));
  // Two failures against none may be chance, but they are named, and a limit can forbid them.
  EXPECT_EQ(failing_on(2, "").outcomes(), "supported");
  EXPECT_TRUE(has(reason_of(failing_on(2, "").verdicts().at(0)), "grid=4 failed on 2 of 20"));
  EXPECT_EQ(failing_on(2, "max_failure_rate: 0.05").outcomes(), "inconclusive");
}

TEST(Claims, MistakesAreLocated) {
  const auto error = [](const char* claims) {
    return error_of([&] { made_up(1, 1, claims, rising); });
  };
  EXPECT_TRUE(has(error("{best: {grid: 7}}"), "s.yaml:3: no run has grid"));
  EXPECT_TRUE(has(error("{better: {grid: 4}}"), "s.yaml:3: claims: the key 'than' is missing"));
  EXPECT_TRUE(has(error("{falls: grid, rises: grid}"), "exactly one of"));
  EXPECT_TRUE(has(error("{falls: grid, reported: -5}"), "s.yaml:3: reported: give the size"));
  EXPECT_TRUE(
      has(error("{falls: grid, reported: [5, 1], margin: 2}"), "s.yaml:3: margin: is above"));
  EXPECT_TRUE(
      has(error("{falls: grid, not_testable: true}"), "s.yaml:3: not_testable: give the reason"));
}

/// Level 0 is `gain` per cent cheaper than the others, give or take `noise`.
Costs with_gain(double gain, double noise) {
  return [=](double sample, double level, double) {
    return level > 0 ? 100 : 100 - gain + noise * (std::fmod(sample, 3) - 1);
  };
}

TEST(Claims, AMarginAndAReportedSizeTurnNoEffectIntoAnAnswer) {
  const std::string claims =
      "[{best: {grid: 4}}, {best: {grid: 4}, margin: 2, reported: 5}, {best: {grid: 4}, reported: "
      "[9, 5]}]";
  const MadeUp quiet = made_up(12, 1, claims, with_gain(0, 1));
  EXPECT_EQ(quiet.outcomes(), "inconclusive, no difference, smaller than reported");
  EXPECT_EQ(explanation_of(quiet.verdicts().at(1)),
            "Within 2% either way, so the 5% reported is ruled out.");
  EXPECT_EQ(reported_effects(quiet.verdicts().at(2)), "-5% to -9%");
  EXPECT_EQ(made_up(12, 1, claims, with_gain(0, 4)).outcomes(),
            "inconclusive, smaller than reported, smaller than reported");
  EXPECT_EQ(made_up(12, 1, claims, with_gain(0, 9)).outcomes(),
            "inconclusive, inconclusive, inconclusive");
  EXPECT_EQ(made_up(12, 1, claims, with_gain(1, 0.1)).outcomes(),
            "supported, no difference, supported");
  EXPECT_EQ(explanation_of(made_up(12, 1, claims, with_gain(3, 0.1)).verdicts().at(1)),
            "The effect is smaller than reported.");
  EXPECT_EQ(explanation_of(made_up(12, 1, claims, with_gain(5, 0.1)).verdicts().at(1)), "");
}

TEST(Claims, APartThatHoldsIsNamedBesideOneThatFails) {
  const MadeUp study = made_up(
      10, 1, "{all: [{rises: grid}, {best: {grid: 6}, value: cpu_seconds, margin: 1}]}", rising);
  EXPECT_EQ(explanation_of(study.verdicts().at(0)), "Within 1% either way.");
  EXPECT_TRUE(has(evidence_of(study.verdicts().at(0)), "The part on cost holds."));
}

TEST(Claims, AStepWithinTheMarginDoesNotContradictATrend) {
  const auto costs = [](double, double level, double) { return level == 0 ? 200 : 100 + level; };
  EXPECT_EQ(made_up(10, 1, "{falls: grid, margin: 2}", costs).outcomes(), "supported");
}

TEST(Claims, OneThatCannotBeTestedGivesItsReasonAndNoFigure) {
  const MadeUp study = made_up(10, 1,
                               "[{text: Ours is quick, not_testable: The code is lost.},"
                               " {best: {grid: 4}, reported: 3, not_testable: Other data.}]",
                               rising);
  const std::vector<Row> rows = parse_csv(to_csv(verdict_table(study.verdicts())));
  EXPECT_EQ(rows.at(0).at("verdict"), "not testable");
  EXPECT_EQ(rows.at(0).at("explanation"), "The code is lost.");
  EXPECT_EQ(rows.at(1).at("verdict"), "not testable");
  EXPECT_EQ(rows.at(1).at("effect"), "");
}

TEST(Claims, TheNumberOfInstancesNamedDoesDecide) {
  const MadeUp few = made_up(9, 1, "{best: {grid: 4}}", with_gain(1, 2.5));
  ASSERT_EQ(few.outcomes(), "inconclusive");
  const std::size_t needed = few.verdicts().at(0).as_run.blocks_to_decide().value();
  EXPECT_TRUE(has(reason_of(few.verdicts().at(0)),
                  "about " + std::to_string(needed) + " instances would decide"));
  EXPECT_EQ(made_up(static_cast<int>(needed), 1, "{best: {grid: 4}}", with_gain(1, 2.5)).outcomes(),
            "supported");
  EXPECT_TRUE(has(reason_of(made_up(9, 1, "{best: {grid: 4}}", with_gain(0, 0)).verdicts().at(0)),
                  "no practical number of instances"));
}

TEST(Claims, APlanThatCanNeverDecideIsKnownBeforeAnyRun) {
  const auto warnings = [](int instances, int replicates, const std::string& claims) {
    return join(undecidable_claims(make_plan(three_levels(instances, replicates, claims)).study),
                "");
  };
  EXPECT_TRUE(
      has(warnings(5, 50, "{best: {grid: 4}}"),
          "never be decided: the plan has 5 instances for it, where a test needs at least 6"));
  EXPECT_EQ(warnings(7, 1, "{best: {grid: 4}}"), "");
  EXPECT_EQ(warnings(1, 7, "{best: {grid: 4}}"), "");
  EXPECT_EQ(warnings(6, 1, "{better: {grid: 4}, than: {grid: 5}}"), "");
  EXPECT_EQ(warnings(1, 1, "{best: {grid: 4}, not_testable: Other data.}"), "");
  EXPECT_EQ(warnings(1, 1, "{best: {grid: 4}}\nsamples_for_claims: 7"), "");
  EXPECT_TRUE(
      has(warnings(1, 1, "{best: {grid: 4}, value: gap}\nsamples_for_claims: 7\noptimum: true"),
          "1 replicate of one instance"));
}

TEST(Claims, AGridShowsWhichVerdictsHoldUnderEveryReading) {
  const MadeUp study(
      {"s.yaml",
       "instances: {generate: {depots: 1, retailers: 1, count: 8}}\n"
       "algorithms: [{name: eea, decoder: [greedy, optimal_split]}, hm, {name: lns}]\nclaims:\n"
       "- &c {better: {algorithm: eea}, than: {algorithm: hm}, separately_for: decoder}\n"
       "- {<<: *c, than: {algorithm: lns}, name: best}"},
      [](const Study&, const PlannedRun& run) {
        return costing(std::array{100.0, 80.0, 120.0, 90.0}.at(run.setup_index));
      });
  EXPECT_EQ(to_csv(reading_grids(study.verdicts()).at(0)),
            "decoder,effort,1,best\ngreedy,as run,yes,no\noptimal_split,as run,yes,yes\n"
            "under all,,yes,depends\n");
}

}  // namespace
}  // namespace clrip::test
