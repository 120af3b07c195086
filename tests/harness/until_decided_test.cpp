#include <fmt/format.h>

#include <regex>

#include "analysis/inference/findings.hpp"
#include "analysis/inference/standings.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/repeated_looks.hpp"
#include "experiments/distributions.hpp"
#include "experiments/dropping.hpp"
#include "harness/schedule.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

// Races of made-up runs, whose true order is known.

namespace clrip::test {
namespace {

/// In per cent, on the scale of logarithms. The outliers are part of `extra`, which is the mean.
struct Contestant {
  double extra = 0;
  double noise = 1;
  double outlier_chance = 0;
  double outlier = 0;
  double failure_chance = 0;
};

/// The settings are eea with grid=10, the default, and then 11 and so on.
Plan race_plan(std::size_t settings, double margin, std::size_t count, const std::string& more,
               const std::string& rule = "") {
  std::string grids;
  for (std::size_t s = 0; s < settings; ++s) grids += fmt::format("{},", 10 + s);
  return make_plan(
      {"race.yaml",
       fmt::format("instances: {{generate: {{depots: 1, retailers: 1, count: {}}}}}\n"
                   "until_decided: {{margin: {}{}}}\nalgorithms: {{name: eea, grid: [{}]}}\n{}",
                   count, margin, rule, grids, more)});
}

/// A contestant whose `extra` is infinite fails.
class MadeUpRace {
 public:
  MadeUpRace(const Plan& whole, const std::vector<Contestant>& field, std::uint64_t seed)
      : stage_(whole.study.is_sequential() ? first_stage_of(whole) : whole) {
    for (;;) {
      for (const PlannedRun& run : stage_.study.runs()) {
        if (results_.find(run.key) != nullptr) continue;
        Random random((seed * 10'000 + stage_.study.cases[run.case_index].sample) * 100 +
                      run.setup_index);
        const Contestant& own = field[run.setup_index];
        const double outlier =
            own.outlier * ((random.chance(own.outlier_chance) ? 1 : 0) - own.outlier_chance);
        RunRecord record{run.key, {}, "", "", ""};
        record.result.cost =
            std::exp((own.extra + own.noise * normal_from(random) + outlier) / 100);
        record.result.status = own.extra == unlimited || random.chance(own.failure_chance)
                                   ? Status::failed
                                   : Status::ok;
        record.result.cpu_seconds = 1;
        results_.add(record, {});
      }
      observations_.emplace(stage_.study, results_, Observations::EqualTimes::skipped);
      standings = standings_of(*observations_);
      std::optional<Plan> next = next_stage_of(whole, stage_.study, standings);
      if (!next) return;
      stage_ = std::move(*next);
    }
  }

  [[nodiscard]] const Observations& observations() const { return observations_.value(); }
  [[nodiscard]] std::size_t reach(std::size_t setup) const {
    return stage_.study.setups[setup].reach;
  }

  [[nodiscard]] std::string advice() const {
    const Advice advice = advice_on(stage_.study, analyse(observations()));
    std::string text = advice.headline();
    for (const Advice::Point& point : advice.points) text += '\n' + point.text;
    for (const Advice::Spec& spec : advice.specs) text += '\n' + spec.heading;
    return text;
  }

  Standings standings;

 private:
  Plan stage_;
  Results results_{std::vector<std::filesystem::path>()};
  std::optional<Observations> observations_;
};

TEST(RepeatedLooks, ThePValueAndTheRiskAreInverse) {
  for (const std::size_t pairs : {6U, 8U, 30U, 5000U}) {
    for (const double risk : {0.05, 0.01})
      EXPECT_TRUE(close(p_after_looks(risk_of_one_look(risk, pairs).value(), pairs), risk, 1e-6));
  }
  // With 8 pairs and t = 4, s is 16/7, and the likelihood ratio is (23/7 * 63/79)^4 / 3.
  EXPECT_TRUE(close(p_after_looks(2 * student_tail(4, 7), 8), 3 / std::pow(207.0 / 79, 4)));
  EXPECT_FALSE(risk_of_one_look(1e-4, 8));
}

TEST(Dropping, WithOneRivalTheBoundIsStudents) {
  // The mean is 3 and its error 1, and R gives qt(0.997, 7) = 3.887.
  const double step = std::sqrt(7.0);
  std::vector<double> differences(8, 3 + step);
  std::fill_n(differences.begin(), 4, 3 - step);
  EXPECT_NEAR(least_extra_costs({&differences, 1}, 1).front().value(), 3 - 3.887, 1e-3);
  differences.resize(5);
  EXPECT_FALSE(least_extra_costs({&differences, 1}, 1).front());
}

TEST(Dropping, FailuresAreWeighedAsTossesOfACoin) {
  EXPECT_FALSE(is_shown_to_fail_more(5, 0, 1, false));  // 1 in 32
  EXPECT_TRUE(is_shown_to_fail_more(6, 0, 1, false));
  EXPECT_FALSE(is_shown_to_fail_more(6, 0, 2, false));
  // The mean of (2p)^8 over p from a half to 1 is 511/9.
  EXPECT_TRUE(close(evidence_for_rate_above(0.5, 8, 8), 511.0 / 9));
  EXPECT_TRUE(is_shown_to_fail_more(8, 0, 1, true));
  EXPECT_FALSE(is_shown_to_fail_more(7, 0, 1, true));
  EXPECT_TRUE(is_shown_to_fail_more(90'000, 0, 1, true));
  EXPECT_FALSE(is_shown_to_fail_above(1, 8, 0.02));
  EXPECT_TRUE(is_shown_to_fail_above(1, 8000, 0));
}

TEST(CalibrationOfRaces, ThePickIsWithinTheMarginAndVerdictsAreTrue) {
  const std::uint64_t studies = studies_to_draw(200);
  constexpr double margin = 1;
  const std::map<std::string, std::vector<Contestant>> fields = {
      {"ties", {{0, 1}, {0, 1}, {0, 1}, {0, 1}}},
      {"near ties", {{1.01, 2}, {1.01, 2}, {0, 2}, {1.01, 2}, {1.01, 2}}},
      {"outliers", {{1.01, 0.5, 0.1, 20}, {1.01, 0.5}, {0, 0.5}}},
      {"rare outliers on ties", {{2, 0, 0.1, 20}, {2, 0}, {0, 0}}},
      {"rare cheap runs", {{1.01, 0.5}, {1.01, 0.5}, {0, 0.5, 0.15, -14}}},
      {"failures, 1%",
       {{1.01, 2, 0, 0, 0.01}, {1.01, 2, 0, 0, 0.01}, {0, 2, 0, 0, 0.01}, {6, 2, 0, 0, 0.01}}},
      {"failures, 10%",
       {{1.01, 2, 0, 0, 0.1}, {1.01, 2, 0, 0, 0.1}, {0, 2, 0, 0, 0.1}, {6, 2, 0, 0, 0.1}}},
      {"unequal noise", {{1.01, 8}, {1.01, 0.1}, {0, 3}, {1.5, 0.1}}}};
  for (const auto& [name, field] : fields) {
    // The first two settings are equally good, so any verdict on which is better is false.
    const Plan plan = race_plan(field.size(), margin, 150,
                                "claims: {better: {grid: 10}, than: {grid: 11}, margin: 1}");
    std::size_t bad_picks = 0;
    std::size_t false_verdicts = 0;
    std::size_t decided = 0;
    for (std::uint64_t seed = 0; seed < studies; ++seed) {
      const MadeUpRace race(plan, field, seed);
      const bool is_shown = race.standings.open_rivals.empty();
      decided += is_shown ? 1 : 0;
      bad_picks += is_shown && field[race.standings.leading_setup.value()].extra > margin ? 1 : 0;
      const Answer answer = judge_claims(race.observations()).front().as_run.answer;
      false_verdicts += answer == Answer::supported || answer == Answer::contradicted ? 1 : 0;
    }
    std::cout << fmt::format("{}: of {}, {} decided, {} bad picks, {} false verdicts\n", name,
                             studies, decided, bad_picks, false_verdicts);
    EXPECT_GT(decided, 0U) << name;
    EXPECT_LE(bad_picks, studies / 20) << name;
    EXPECT_LE(false_verdicts, studies / 20) << name;
  }
}

TEST(CalibrationOfRaces, AmongManyThePickIsWithinTheMarginAndFewAreCalledDearer) {
  const std::uint64_t studies = studies_to_draw(60);
  std::vector<Contestant> field(20, {1.01, 2});
  field[7].extra = 0;
  const Plan plan = race_plan(field.size(), 1, 150, "");
  std::size_t bad_picks = 0;
  std::size_t slanders = 0;
  for (std::uint64_t seed = 0; seed < studies; ++seed) {
    bad_picks += MadeUpRace(plan, field, seed).standings.leading_setup == 7 ? 0 : 1;
    const MadeUpRace tied(plan, std::vector<Contestant>(20, {0, 1}), seed);
    slanders +=
        std::ranges::any_of(rank_settings(tied.observations()).places, &Place::is_dearer) ? 1 : 0;
  }
  std::cout << fmt::format("of {}, {} bad picks, {} with a tie called dearer\n", studies, bad_picks,
                           slanders);
  EXPECT_LE(bad_picks, studies / 20);
  EXPECT_LE(slanders, studies / 20);
}

TEST(CalibrationOfRaces, ARareBadRunIsSeenOrTheAdviceSaysThatItMayNotHaveBeen) {
  const std::uint64_t studies = studies_to_draw(100);
  const std::vector<Contestant> field = {{0, 0.5}, {1, 0.5}, {2, 0.5, 0.05, 70}};
  for (const char* rule : {"", ", min_instances: 80"}) {
    const Plan plan = race_plan(field.size(), 1, 200, "", rule);
    std::size_t bad_picks = 0;
    std::size_t unwarned = 0;
    for (std::uint64_t seed = 0; seed < studies; ++seed) {
      const MadeUpRace race(plan, field, seed);
      if (race.standings.leading_setup != 2 || !race.standings.is_decided()) continue;
      ++bad_picks;
      const std::string advice = race.advice();
      const std::string words = "a bad run as common as 1 in ";
      unwarned += std::stoi(advice.substr(advice.find(words) + words.size())) > 20 ? 1 : 0;
    }
    std::cout << fmt::format(
        "rare bad runs{}: of {}, {} bad picks, {} without a warning that covers them\n", rule,
        studies, bad_picks, unwarned);
    EXPECT_LE(unwarned, studies / 20);
  }
}

TEST(CalibrationOfRaces, ParametersThatDoNothingSeldomGetATryNext) {
  const std::uint64_t studies = studies_to_draw(100);
  for (const std::string rule : {"until_decided: {margin: 1}", "until_decided: none"}) {
    const Plan plan =
        make_plan({"s.yaml",
                   "instances: {generate: {depots: 1, retailers: 1, count: 40}}\n"
                   "algorithms: {name: eea, grid: [10, 11], mutation_rate: [0.1, 0.2]}\n" +
                       rule});
    std::size_t named = 0;
    for (std::uint64_t seed = 0; seed < studies; ++seed)
      named += has(MadeUpRace(plan, std::vector<Contestant>(4), seed).advice(), "Try next") ? 1 : 0;
    std::cout << fmt::format("{}: 'Try next' in {} of {}\n", rule, named, studies);
    EXPECT_LE(named, studies / 20);
  }
}

TEST(UntilDecided, ASettingLosesForFailuresOnlyOnceTheyAreShownOrPassTheLimit) {
  const auto race = [](double chance, const std::string& limit) {
    return std::make_unique<MadeUpRace>(
        race_plan(3, 1, 200, limit), std::vector<Contestant>{{0, 1, 0, 0, chance}, {10}, {20}}, 3);
  };
  const auto often = race(0.3, "");
  EXPECT_EQ(often->standings.leading_setup, 1U);
  EXPECT_GT(often->reach(0), 8U);
  EXPECT_TRUE(often->standings.is_decided());
  EXPECT_EQ(race(0.3, "max_failure_rate: 0.5")->standings.leading_setup, 0U);
  EXPECT_EQ(race(0.3, "max_failure_rate: 0.02")->standings.leading_setup, 1U);
  const MadeUpRace hopeless(race_plan(2, 1, 200, "max_failure_rate: 0.01"),
                            {{0, 1, 0, 0, 0.5}, {5, 1, 0, 0, 0.5}}, 1);
  EXPECT_TRUE(has(hopeless.advice(), "No setting can be recommended"));
  EXPECT_LT(hopeless.reach(0), 200U);
}

TEST(UntilDecided, TheGuardFollowsTheMarginUnlessTheSpecGivesIt) {
  const std::vector<Contestant> field = {{0, 0}, {0, 0}, {50, 0}};
  EXPECT_NEAR(static_cast<double>(MadeUpRace(race_plan(3, 3, 500, ""), field, 1).reach(0)), 28, 4);
  EXPECT_NEAR(static_cast<double>(MadeUpRace(race_plan(3, 0.5, 500, ""), field, 1).reach(0)), 160,
              10);
  const MadeUpRace given(race_plan(3, 0.5, 500, "", ", min_instances: 12"), field, 1);
  EXPECT_EQ(given.observations().planned().size(), 3U * 12);
}

TEST(CalibrationOfRaces, TheCorrectedGainIsNearerToTheTruth) {
  const std::vector<Contestant> field = {{3, 4}, {0, 4}, {0, 4}, {0, 4}, {0, 4}};
  const Plan plan = race_plan(field.size(), 1, 120, "");
  std::vector<double> seen;
  std::vector<double> corrected;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const MadeUpRace race(plan, field, seed);
    const Decision decision = decide(race.observations(), rank_settings(race.observations()));
    seen.push_back(
        100 *
        mean(decision.ranking.places[decision.baseline.value()].comparison.difference.by_block));
    corrected.push_back(seen.back() * decision.lasting_share);
  }
  std::cout << fmt::format("true gain 3, seen {:.2f}, corrected {:.2f}\n", mean(seen),
                           mean(corrected));
  EXPECT_LT(std::abs(mean(corrected) - 3), std::abs(mean(seen) - 3) / 2);
}

TEST(UntilDecided, DropsTheHopelessAndTheFailingAndGoesOnForAClaim) {
  const std::vector<Contestant> field = {{0, 0.1}, {40, 0.1}, {unlimited}, {30, 2}, {30.5, 2}};
  const MadeUpRace race(
      race_plan(field.size(), 1, 2000, "claims: {better: {grid: 13}, than: {grid: 14}}"), field, 1);
  EXPECT_TRUE(race.standings.is_decided());
  EXPECT_EQ(race.reach(1), 8U);
  EXPECT_EQ(race.reach(2), 8U);
  EXPECT_GT(race.reach(3), 30U);
  EXPECT_LT(race.reach(0), 2000U);
  EXPECT_EQ(judge_claims(race.observations()).front().as_run.answer, Answer::supported);
  for (const Observation& one : race.observations().common().planned())
    EXPECT_LE(race.observations().common().study().cases[one.run.case_index].sample, 8U);
}

TEST(UntilDecided, SaysWhatIsOpenWhenTheInstancesRunOut) {
  const std::vector<Contestant> field = {{0, 9}, {0, 9}};
  const MadeUpRace race(race_plan(2, 0.1, 20, "claims: {text: Ten wins, best: {grid: 10}}"), field,
                        1);
  const std::string ending = analyse(race.observations()).ending;
  EXPECT_TRUE(has(ending, "Not decided: the instances ran out after 40 runs"));
  EXPECT_TRUE(has(ending, "over 0.1% more than grid=1"));
  EXPECT_TRUE(has(ending, "the claim \"Ten wins\""));
}

/// `gain` gives grid=11 its extra cost in per cent.
std::string kinds_found(const std::string& instances, std::uint64_t seed,
                        const std::function<double(const Case&)>& gain) {
  const Plan plan = make_plan(
      {"s.yaml", "instances: {generate: {depots: 2, " + instances +
                     "}}\nalgorithms: {name: eea, grid: [10, 11], neighborhood: [3, 5]}"});
  Results results{std::vector<std::filesystem::path>()};
  Random random(seed);
  for (const PlannedRun& run : plan.study.runs()) {
    RunRecord record{run.key, {}, "", "", ""};
    const double extra =
        level_of(plan.study, run, "grid") == 11 ? gain(plan.study.cases[run.case_index]) : 0;
    record.result.cost = 100 + extra + normal_from(random);
    record.result.cpu_seconds = 1;
    results.add(record, {});
  }
  return analyse(Observations(plan.study, results, Observations::EqualTimes::skipped)).kinds;
}

TEST(Kinds, AnAxisOrAFeatureThatChangesTheWinnerIsNamed) {
  const std::string by_size = kinds_found("retailers: [4, 9], count: 12", 1, [](const Case& one) {
    return one.features[1] == 4 ? -6 : 5;
  });
  EXPECT_TRUE(has(by_size, "The gain depends on the number of retailers."));
  EXPECT_TRUE(has(by_size, "With 4 retailers, use grid=11"));
  EXPECT_TRUE(has(by_size, "With 9 retailers, use grid=10"));
  const std::string by_feature = kinds_found("retailers: 9, count: 60", 1, [](const Case& one) {
    return one.features[2] < -0.15 ? -6 : 5;
  });
  EXPECT_TRUE(
      std::regex_search(by_feature, std::regex("With clustering up to [-0-9.]+, use grid=11")))
      << by_feature;
}

TEST(CalibrationOfKinds, AGainThatIsTheSameEverywhereSeldomGivesAFind) {
  std::size_t finds = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed)
    finds +=
        kinds_found("retailers: [4, 6, 9], count: 16", seed, [](const Case&) { return 3; }).empty()
            ? 0
            : 1;
  EXPECT_LE(finds, 10U);
}

}  // namespace
}  // namespace clrip::test
