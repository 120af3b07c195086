#include "analysis/inference/claims.hpp"

#include "analysis/inference/comparisons.hpp"
#include "tests/support/studies.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// Gives a run's cost from its sample, its level (grid 4, 5 or 6, as 0, 1, 2) and its replicate.
using Costs = std::function<std::optional<double>(double, double, double)>;

/// A study whose stored costs are made up, so that the right verdict is known.
class MadeUp {
 public:
  MadeUp(int instances, int replicates, const std::string& claims, const Costs& costs)
      : plan_(make_plan(
            {"s.yaml",
             "instances: {generate: {depots: 1, retailers: 1}}\nalgorithms: {name: eea, grid: [4, "
             "5, 6]}\nclaims: " +
                 claims,
             {"count=" + std::to_string(instances), "replicates=" + std::to_string(replicates)}})),
        results_(store(costs)),
        observations_(plan_.study, results_) {}

  [[nodiscard]] std::vector<Verdict> verdicts() const { return judge_claims(observations_); }
  [[nodiscard]] std::string finding() const { return analyse(observations_).findings.back(); }

  [[nodiscard]] std::string outcomes() const {
    std::string text;
    for (const Verdict& verdict : verdicts()) text += verdict.outcome + ' ';
    return text;
  }

 private:
  Results store(const Costs& costs) {
    std::vector<RunRecord> records;
    for (const PlannedRun& run : plan_.study.runs()) {
      RunRecord& record = records.emplace_back();
      record.key = run.key;
      const auto cost =
          costs(static_cast<double>(run.case_index), static_cast<double>(run.setup_index),
                static_cast<double>(run.replicate));
      record.result.cost.transport = cost.value_or(0);
      if (!cost) record.result.status = "failed";
    }
    StoreWriter(scratch_ / store_file_name).add_runs(records);
    return Results::of_folder(scratch_ / "");
  }

  Scratch scratch_;
  Plan plan_;
  Results results_;
  Observations observations_;
};

const std::string every_kind =
    "[{best: {grid: 4}}, {best: {grid: 5}}, {better: {grid: 5}, than: {grid: 6}}, {rises: grid}, "
    "{falls: grid},"
    " {all: [{rises: grid}, {best: {grid: 6}}]}]";

double rising(double sample, double level, double replicate) {
  return (1 + 50 * sample) * (100 + 2 * level + 0.01 * level * (sample + replicate - 1));
}

TEST(Claims, AClearEffectDecidesEachKindDespiteVastDifferencesBetweenInstances) {
  const MadeUp study(10, 1, every_kind, rising);
  EXPECT_EQ(study.outcomes(),
            "supported contradicted supported supported contradicted contradicted ");
  const Evidence weakest = study.verdicts().at(0).evidence.at(0);
  EXPECT_NEAR(weakest.comparison.effect, 100 * (100 / 102.045 - 1), 1e-3);
  EXPECT_EQ(weakest.p, 2 * 2.0 / 1024);
  EXPECT_TRUE(has(study.finding(),
                  "grid=4 ranks first, and is significantly cheaper than 2 of the other 2"));
}

TEST(Claims, ManyReplicatesOfFewInstancesAreNotEnough) {
  const MadeUp study(3, 40, "{best: {grid: 4}}", rising);
  EXPECT_EQ(study.outcomes(), "inconclusive ");
  EXPECT_TRUE(has(study.verdicts().at(0).reason(), "Not enough data: 3 instances"));
}

TEST(Claims, TooManyComparisonsForTheDataAreCalledThat) {
  const MadeUp study(6, 1, "{best: {grid: 4}}", rising);
  EXPECT_EQ(study.outcomes(), "inconclusive ");
  EXPECT_TRUE(has(study.verdicts().at(0).reason(),
                  "with 2 comparisons, none can be significant on 6 pairs"));
}

TEST(Claims, OnOneInstanceAVerdictSaysSo) {
  const MadeUp study(1, 10, "{best: {grid: 4}}", rising);
  EXPECT_EQ(study.outcomes(), "supported ");
  EXPECT_TRUE(has(study.verdicts().at(0).reason(), "holds for that instance only"));
}

TEST(Claims, WinsThatEqualTheLossesDecideNothing) {
  const MadeUp study(70, 1, "{better: {grid: 4}, than: {grid: 5}}",
                     [](double sample, double level, double) {
                       return sample < 30 && (sample < 15) == (level == 0) ? 110 : 100;
                     });
  EXPECT_EQ(study.outcomes(), "inconclusive ");
  EXPECT_EQ(study.verdicts().at(0).evidence.at(0).p, 1);
}

TEST(Claims, AStepTheWrongWayContradictsATrend) {
  const MadeUp study(10, 1, "{falls: grid}",
                     [](double, double level, double) { return level == 0 ? 200 : 100 + level; });
  EXPECT_EQ(study.outcomes(), "contradicted ");
}

TEST(Claims, FailedRunsAreCountedInTheOpen) {
  const MadeUp study(10, 1, "{better: {grid: 4}, than: {grid: 5}}",
                     [](double sample, double level, double) {
                       return sample < 2 && level == 0 ? std::nullopt : std::optional(100 + level);
                     });
  EXPECT_TRUE(has(study.verdicts().at(0).reason(), "8 instances). Runs left out: 2 failed."));
}

TEST(Claims, MistakesAreLocated) {
  const auto error = [](const char* claims) {
    return error_of([&] { MadeUp(1, 1, claims, rising); });
  };
  EXPECT_TRUE(has(error("{best: {grid: 7}}"), "s.yaml:3: no run has grid"));
  EXPECT_TRUE(has(error("{better: {grid: 4}}"), "s.yaml:3: claims: the key 'than' is missing"));
  EXPECT_TRUE(has(error("{falls: grid, rises: grid}"), "exactly one of"));
}

}  // namespace
}  // namespace clrip::test
