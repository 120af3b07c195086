#include "analysis/inference/verdict_text.hpp"
#include "engine/files/instance_writer.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string two_settings =
    "algorithms: {name: eea, grid: [4, 5]}\nclaims: {better: {grid: 4}, than: {grid: 5}}\n";

std::vector<TracePoint> first_is_cheaper(const Study& /*study*/, const PlannedRun& run) {
  return costing(static_cast<double>((100 + run.case_index) * (10 + run.setup_index)));
}

std::string basis_of(const MadeUp& study) {
  return study.verdicts().at(0).as_run.evidence.at(0).comparison.pairing.basis();
}

TEST(Units, ThePrefixesAndModelsOfOneSampleCountOnce) {
  const std::string spec =
      two_settings +
      "model: {order_cost: [1, 2, 3]}\n"
      "instances: {generate: {depots: 1, retailers: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}}";
  const MadeUp one({"s.yaml", spec}, first_is_cheaper);
  EXPECT_EQ(one.outcomes(), "inconclusive");
  EXPECT_EQ(basis_of(one), "1 replicate of one instance");
  const MadeUp six({"s.yaml", spec, {"count=6"}}, first_is_cheaper);
  EXPECT_EQ(six.outcomes(), "supported");
  EXPECT_EQ(basis_of(six), "6 instances");
}

TEST(Units, FilesThatShareTheirRetailersAreOneNetwork) {
  const Scratch scratch;
  for (std::size_t retailers = 3; retailers < 10; ++retailers) {
    Instance instance = generated(retailers % 3 + 1, retailers);
    instance.model.order_cost = static_cast<double>(retailers);
    scratch.write(std::to_string(retailers) + ".net.yaml", instance_to_yaml(instance));
  }
  scratch.write("other.net.yaml", instance_to_yaml(generated(2, 5, 2)));
  EXPECT_EQ(basis_of({{scratch / "s.yaml", two_settings + "instances: {files: '*.net.yaml'}"},
                      first_is_cheaper}),
            "2 instances");
}

TEST(Units, ASmallSizeWeighsAsMuchAsALargeOne) {
  const MadeUp study(
      {"s.yaml", two_settings + "instances: {generate: {depots: 1, retailers: [1, 2], count: 6}}"},
      [](const Study& made, const PlannedRun& run) {
        if (level_of(made, run, "retailers") == 2) return costing(1e6);
        return costing(run.setup_index == 0 ? 99 : 101);
      });
  EXPECT_NEAR(study.verdicts().at(0).as_run.evidence.at(0).comparison.difference.effect, -1, 0.01);
}

TEST(Units, FurtherSamplesRunOnceWithNoOptimum) {
  const Study study =
      make_plan({"s.yaml", two_settings + "instances: {generate: {retailers: 2, count: 2}}\n"
                                          "replicates: 3\noptimum: true\nsamples_for_claims: 7"})
          .study;
  EXPECT_EQ(study.runs().size(), 2 * (2 * 3 + 1) + 5 * 2U);
  EXPECT_EQ(decode_study(encode_study(study)).runs().size(), study.runs().size());
}

TEST(Ranking, ASettingThatFailsLeavesTheOthersRanked) {
  for (const std::size_t finished : {0U, 1U}) {
    const MadeUp study({"s.yaml",
                        "algorithms: {name: eea, grid: [4, 5, 6]}\n"
                        "instances: {generate: {depots: 1, retailers: 1, count: 8}}"},
                       [&](const Study& made, const PlannedRun& run) {
                         const bool fails = run.setup_index == 2 && run.case_index >= finished;
                         return fails ? std::vector<TracePoint>() : first_is_cheaper(made, run);
                       });
    EXPECT_TRUE(has(study.advice(), "Use eea with grid=4\n"));
    EXPECT_TRUE(has(study.advice(), "On 8 instances, it is the best of the 2 settings"));
    EXPECT_TRUE(has(study.advice(), "grid=6 failed on " + std::to_string(8 - finished) + " of 8"));
  }
}

TEST(Ranking, RunsThatAreStillToDoCountAgainstNoSetting) {
  const MadeUp study({"s.yaml",
                      "algorithms: {name: eea, grid: [4, 5, 6]}\n"
                      "instances: {generate: {depots: 1, retailers: 1, count: 8}}"},
                     first_is_cheaper, {}, [](const PlannedRun& run) {
                       return run.setup_index == 2 ? run.case_index > 0
                                                   : run.setup_index == 0 && run.case_index == 7;
                     });
  EXPECT_TRUE(has(study.findings(), "Not ranked, since most of their runs are missing: grid=6."));
  EXPECT_TRUE(has(study.findings(), "grid=4 ranks first; grid=5 costs +10.00% (95% interval"));
  EXPECT_TRUE(has(study.findings(), "7 instances"));
}

/// The second setting takes one second to reach 100.
MadeUp racing(const std::vector<TracePoint>& first) {
  return {{"s.yaml", two_settings + "instances: {generate: {depots: 1, retailers: 1, count: 8}}"},
          [&](const Study&, const PlannedRun& run) {
            return run.setup_index == 0 ? first : costing(100);
          }};
}

TEST(EqualTime, AWinThatTookLongerIsJudgedAgainFromTheTraces) {
  const MadeUp study = racing({{0.1, 1, 200}, {0.9, 2, 105}, {1.1, 3, 95}, {4, 4, 90}});
  const Verdict verdict = study.verdicts().at(0);
  EXPECT_EQ(verdict.as_run.answer, Answer::supported);
  EXPECT_EQ(verdict.at_equal_time.value().answer, Answer::contradicted);
  EXPECT_EQ(explanation_of(verdict), "At equal time: contradicted.");
  EXPECT_TRUE(
      has(evidence_of(verdict),
          "grid=4 takes 4.0 times the CPU time of grid=5. At equal time the difference is +5.00%"));
  EXPECT_TRUE(has(study.findings(), "At equal time, grid=5 costs -4.76%"));
}

TEST(EqualTime, IsNotGivenWhereTimesDifferByHalfOrLess) {
  EXPECT_FALSE(racing({{0.1, 1, 200}, {1.5, 2, 90}}).verdicts().at(0).at_equal_time);
  EXPECT_TRUE(racing({{0.1, 1, 200}, {1.6, 2, 90}}).verdicts().at(0).at_equal_time);
}

TEST(EqualTime, RunsWithNoSolutionYetAreCounted) {
  const MadeUp study = racing({{3, 1, 90}});
  EXPECT_EQ(study.verdicts().at(0).at_equal_time.value().answer, Answer::inconclusive);
  EXPECT_TRUE(
      has(reason_of(study.verdicts().at(0)), "no figure at equal time, since 8 runs had no plan"));
}

}  // namespace
}  // namespace clrip::test
