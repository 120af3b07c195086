#include "experiments/tune/tuner.hpp"

#include <fmt/format.h>

#include "analysis/inference/tuned_parameters.hpp"
#include "experiments/tune/contest.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

// Tunings of made-up runs, whose best values are known.

namespace clrip::test {
namespace {

/// `extra` gives a run's cost in per cent above its instance's own level; infinity for a failure.
class MadeUpTuning {
 public:
  using Extra = std::function<double(const Levels&, Random&)>;

  MadeUpTuning(const std::string& parameters, const std::string& budget, const Extra& extra)
      : spec_({"s.yaml",
               fmt::format("instances: {{generate: {{depots: 1, retailers: 1, count: 12}}}}\n"
                           "algorithms: {{name: eea, {}}}\ntune: {{{}}}",
                           parameters, budget)}) {
    StoreWriter store(scratch_ / store_file_name);
    const std::uint64_t source = store.add_provenance({"", "", "", "", 1});
    Tuner tuner(spec_, {store.file()}, false);
    do {
      std::vector<RunRecord> records;
      for (const Job& job : tuner.jobs()) {
        Random random(job.run.key.low);
        const double cost = extra(job.plan->study.setups[job.run.setup_index].parameters, random);
        RunResult& result = records.emplace_back(RunRecord{job.run.key, {}, "", "", ""}).result;
        result.status = cost == unlimited ? Status::failed : Status::ok;
        result.cost = cost == unlimited
                          ? 0
                          : static_cast<double>(1 + job.run.case_index) * std::exp(cost / 100);
        result.provenance = source;
        results_.add(records.back(), {});
      }
      narrowest = std::min(narrowest, tuner.jobs().size() + tuner.ahead(1).size() +
                                          (tuner.ahead(1).empty() ? 1000 : 0));
      store.add_runs(records);
      tuner.note(records, store.file());
    } while (tuner.advance() && !tuner.result());
    race = tuner.result().value();
    winner = spec_.setup_of(race.winner).value().first.parameters;
    study_ = tuner.plans().front().study;
  }

  [[nodiscard]] std::vector<TunedParameter> parameters() const {
    return tuned_parameters_of(Observations(study_, results_));
  }

  TuningResult race;
  Levels winner;
  std::size_t narrowest = ~std::size_t{0};  ///< The fewest runs under way, before the last round.

 private:
  Scratch scratch_;
  TuningSpec spec_;
  Study study_;
  Results results_{std::vector<std::filesystem::path>()};
};

constexpr const char* three_rates =
    "heuristic_rate: {min: 0, max: 1}, crossover_rate: {min: 0, max: 1}, mutation_rate: {min: 0, "
    "max: 1}";

/// The best heuristic_rate is 0.7, and the others do nothing.
double bowl(const Levels& levels) {
  return 40 * std::pow(parse_number(levels.at("heuristic_rate")).value() - 0.7, 2);
}

TEST(CalibrationOfTuning, FindsTheBottomOfANoisyBowlAndNamesOnlyItsParameter) {
  const std::size_t tunings = studies_to_draw(20);
  double regret = 0;
  std::size_t false_finds = 0;
  for (std::size_t seed = 1; seed <= tunings; ++seed) {
    // Every setting is equally prone to fail.
    const MadeUpTuning tuning(three_rates, fmt::format("runs: 200, seed: {}", seed),
                              [](const Levels& levels, Random& random) {
                                return random.chance(0.03) ? unlimited
                                                           : bowl(levels) + 2 * normal_from(random);
                              });
    EXPECT_EQ(tuning.race.runs, 200U);
    regret += bowl(tuning.winner) / static_cast<double>(tunings);
    const std::vector<TunedParameter> found = tuning.parameters();
    EXPECT_TRUE(found.at(0).key == "heuristic_rate" && found.at(0).is_shown());
    false_finds += found.at(1).is_shown() ? 1 : 0;
  }
  std::cout << fmt::format("mean regret {:.2f}%, {} false finds in {}\n", regret, false_finds,
                           tunings);
  // A tenth of one run's noise. A value at random has 4.9.
  EXPECT_LT(regret, 0.2);
  EXPECT_LE(false_finds, tunings / 20);
}

TEST(Tuner, KeepsOutOfAPlaceThatFailsOrDefiesTheModel) {
  const MadeUpTuning failing(
      three_rates, "runs: 150", [](const Levels& levels, Random& /*random*/) {
        const double rate = parse_number(levels.at("heuristic_rate")).value();
        return rate > 0.5 ? unlimited : -10 * rate;
      });
  EXPECT_NEAR(parse_number(failing.winner.at("heuristic_rate")).value(), 0.45, 0.05);
  const MadeUpTuning needle("grid: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]", "runs: 150",
                            [](const Levels& levels, Random& random) {
                              return (levels.at("grid") == "7" ? -3 : 0) +
                                     0.3 * normal_from(random);
                            });
  EXPECT_EQ(needle.winner.at("grid"), "7");
}

TEST(Tuner, AlwaysHasASixteenthOfItsBudgetUnderWay) {
  const MadeUpTuning tuning("heuristic_rate: {min: 0, max: 1}", "runs: 640",
                            [](const Levels& levels, Random&) { return bowl(levels); });
  EXPECT_GE(tuning.narrowest, 40U);
  EXPECT_LT(bowl(tuning.winner), 0.01);
}

TEST(Tuner, DropsByTheRulesOfARace) {
  std::vector<Trial> trials;
  for (std::size_t block = 0; block < 12; ++block) {
    const double wobble = block % 2 == 0 ? 1 : -1;
    trials.insert(trials.end(), {{0, block, 100},
                                 {1, block, 100.2 + wobble},
                                 {2, block, 120 + wobble},
                                 {3, block, block == 0 ? 50 : unlimited},
                                 {4, block, block == 0 ? unlimited : 101 - 2 * wobble}});
  }
  EXPECT_EQ(still_in_the_race(trials, {1, 2, 3, 0, 4}, -1), (std::vector<std::size_t>{0, 1, 4}));
  EXPECT_EQ(still_in_the_race(trials, {1, 2, 3, 0, 4}, 0), (std::vector<std::size_t>{0, 1}));
}

}  // namespace
}  // namespace clrip::test
