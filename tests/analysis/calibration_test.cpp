#include <fmt/format.h>

#include <numbers>

#include "analysis/inference/claims.hpp"
#include "analysis/statistics/best_of_many.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "tests/support/testing.hpp"

// Seeded simulations, which hold the rates of docs/statistics.md against what really happens.
// Each prints the rates that it finds.

namespace clrip::test {
namespace {

/// Each draws a difference with mean 0.
using Noise = double (*)(Random&);

double normal_noise(Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.unit()));
  return radius * std::cos(2 * std::numbers::pi * random.unit());
}

double outlying_noise(Random& random) {
  const double scale = random.chance(0.1) ? 4 : 1;
  return scale * normal_noise(random);
}

double tied_noise(Random& random) {
  return random.chance(0.5) ? 0 : normal_noise(random);
}

/// Log-normal, with a skewness of 1.75.
double skewed_noise(Random& random) {
  return std::exp(normal_noise(random) / 2) - std::exp(0.125);
}

TEST(Calibration, IntervalsCoverTheMeanAtTheirLevel) {
  constexpr int trials = 4000;
  const std::map<std::string, std::pair<Noise, double>> least_coverage = {
      {"normal", {normal_noise, 0.945}},
      {"outliers", {outlying_noise, 0.945}},
      {"half ties", {tied_noise, 0.945}},
      {"skewed", {skewed_noise, 0.93}}};
  for (const auto& [name, entry] : least_coverage) {
    for (const std::size_t units : {6U, 12U, 30U}) {
      Random random(units);
      double covered = 0;
      std::vector<double> values(units);
      for (int trial = 0; trial < trials; ++trial) {
        for (double& value : values) value = entry.first(random);
        const Interval interval = mean_interval(values).value();
        covered += interval.low <= 0 && interval.high >= 0 ? 1.0 / trials : 0;
      }
      fmt::print("{}, {} units: {:.1f}% covered\n", name, units, 100 * covered);
      EXPECT_GE(covered, entry.second) << name << units;
      if (name == "normal") {
        EXPECT_LE(covered, 0.97) << units;
      }
    }
  }
}

/// The share of each answer to "the first of five settings is best", where the others each cost
/// `extra` more, and every cost has noise.
std::map<Answer, double> answer_rates(const Assertion& claim, double extra, std::size_t units,
                                      Noise noise) {
  constexpr int trials = 1000;
  Random random(units);
  std::map<Answer, double> rates;
  for (int trial = 0; trial < trials; ++trial) {
    Pairing pairing{.blocks = BlockMatrix(units, std::vector<double>(5)), .is_relative = false};
    for (std::vector<double>& block : pairing.blocks) {
      for (std::size_t i = 0; i < block.size(); ++i) block[i] = noise(random) + (i > 0 ? extra : 0);
    }
    std::vector<Evidence> evidence;
    for (std::size_t rival = 1; rival < 5; ++rival)
      evidence.push_back({.assertion = &claim, .difference = compare(pairing, 0, rival)});
    rates[judge(std::move(evidence)).answer] += 1.0 / trials;
  }
  return rates;
}

TEST(Calibration, FalseVerdictsAreNoMoreCommonThanOneInTwenty) {
  for (const Noise noise : {normal_noise, outlying_noise, skewed_noise}) {
    for (const std::size_t units : {8U, 20U}) {
      auto equal = answer_rates({}, 0, units, noise);
      // The hardest case for a verdict on size is a true effect just at the limit.
      auto at_limit = answer_rates({.reported = {1.5}, .margin = 1.5}, 1.5, units, noise);
      const double false_sign = equal[Answer::supported] + equal[Answer::contradicted];
      const double false_size = at_limit[Answer::no_difference] +
                                at_limit[Answer::smaller_than_reported] +
                                at_limit[Answer::contradicted];
      fmt::print("{} units: {:.1f}% false on sign, {:.1f}% on size\n", units, 100 * false_sign,
                 100 * false_size);
      EXPECT_LE(false_sign, significance);
      EXPECT_LE(false_size, significance);
    }
  }
  EXPECT_GT(answer_rates({}, 1.5, 20, normal_noise)[Answer::supported], 0.9);
  EXPECT_GT(answer_rates({.margin = 1.5}, 0, 20, normal_noise)[Answer::no_difference], 0.9);
}

TEST(Calibration, ThePairsNamedFindAnEffectAboutFourTimesInFive) {
  constexpr int trials = 1000;
  for (const std::size_t comparisons : {1U, 4U}) {
    for (const double effect : {0.4, 0.8, 1.2}) {
      std::vector<double> values(pairs_to_detect(effect, 1, comparisons).value());
      Random random(values.size());
      double power = 0;
      for (int trial = 0; trial < trials; ++trial) {
        for (double& value : values) value = effect + normal_noise(random);
        power +=
            wilcoxon(values).p * static_cast<double>(comparisons) < significance ? 1.0 / trials : 0;
      }
      fmt::print("{} pairs: power {:.1f}%\n", values.size(), 100 * power);
      EXPECT_NEAR(power, 0.8, 0.07) << comparisons << ' ' << effect;
    }
  }
}

TEST(Calibration, TheFewestPairsAreThoseAtWhichOneSignThroughoutIsSignificant) {
  EXPECT_EQ(fewest_pairs(1), 6U);
  EXPECT_EQ(fewest_pairs(4), 8U);
  for (std::size_t comparisons = 1; comparisons < 100; ++comparisons) {
    const auto least_p = [&](std::size_t pairs) {
      return holm(std::vector(comparisons, wilcoxon(std::vector(pairs, 1.0)).p)).front();
    };
    EXPECT_LT(least_p(fewest_pairs(comparisons)), significance);
    EXPECT_GE(least_p(fewest_pairs(comparisons) - 1), significance);
  }
}

/// Settings whose true means are known. Setting 0 is the best, or ties for best.
struct Field {
  const char* name;
  std::size_t settings;
  Noise noise;
  double (*mean_of)(std::size_t setting) = [](std::size_t) { return 0.0; };
  double (*spread_of)(std::size_t setting) = [](std::size_t) { return 1.0; };

  [[nodiscard]] BlockMatrix draw(std::size_t units, Random& random) const {
    BlockMatrix blocks(units, std::vector<double>(settings));
    for (std::vector<double>& block : blocks) {
      const double instance = 10 * normal_noise(random);
      for (std::size_t s = 0; s < settings; ++s)
        block[s] = instance + mean_of(s) + spread_of(s) * noise(random);
    }
    return blocks;
  }
};

/// Ties for best are the hardest case, since every rival can then beat the best by luck.
TEST(Calibration, TheSetOfBestSettingsHoldsTheTrueBest) {
  constexpr int trials = 2000;
  const std::vector<Field> fields = {
      {"3 tied", 3, normal_noise},
      {"72 tied", 72, normal_noise},
      {"72 tied, outliers", 72, outlying_noise},
      {"72 tied, skewed", 72, skewed_noise},
      {"72 tied, the best is noisy", 72, normal_noise, [](std::size_t) { return 0.0; },
       [](std::size_t s) { return s == 0 ? 5.0 : 1.0; }},
      {"30 noisy and tied, 42 steady and worse", 72, normal_noise,
       [](std::size_t s) { return s < 30 ? 0.0 : 20.0; },
       [](std::size_t s) { return s < 30 ? 5.0 : 1.0; }},
      {"72 tied, a third of them noisy", 72, normal_noise, [](std::size_t) { return 0.0; },
       [](std::size_t s) { return s < 24 ? 2.0 : 1.0; }},
      {"72 spread out", 72, normal_noise,
       [](std::size_t s) { return 0.1 * static_cast<double>(s); }}};
  for (const Field& field : fields) {
    for (const std::size_t units : {6U, 8U, 20U}) {
      Random random(units);
      int held = 0;
      int worst_kept = 0;
      for (int trial = 0; trial < trials; ++trial) {
        const BestOfMany comparison(field.draw(units, random));
        held += comparison.may_be_best(0) ? 1 : 0;
        worst_kept += comparison.may_be_best(field.settings - 1) ? 1 : 0;
      }
      fmt::print("{}, {} units: {:.1f}% held\n", field.name, units, 100.0 * held / trials);
      EXPECT_GE(held, 0.945 * trials) << field.name << units;
      // A set that kept every setting would hold the best too.
      if (field.mean_of(field.settings - 1) > 0) {
        EXPECT_LE(worst_kept, 0.01 * trials) << field.name << units;
      }
    }
  }
}

TEST(Calibration, TheCorrectedGainHasLostTheLuckOfThePick) {
  constexpr int trials = 200;
  const Field field{"", 30, normal_noise,
                    [](std::size_t s) { return s == 29 ? 1.0 : 0.01 * static_cast<double>(s); }};
  Random random(1);
  Gain error;
  int bound_held = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const BestOfMany comparison(field.draw(8, random));
    const Gain gain = comparison.gain_over(29);
    const double truth = field.mean_of(29) - field.mean_of(comparison.leader());
    error.seen += (gain.seen - truth) / trials;
    error.corrected += (gain.corrected - truth) / trials;
    bound_held += gain.at_least <= truth ? 1 : 0;
  }
  fmt::print("mean error: {:.2f} as seen, {:.2f} corrected; bound held {} times in {}\n",
             error.seen, error.corrected, bound_held, trials);
  EXPECT_GT(error.seen, 0.5);
  EXPECT_NEAR(error.corrected, 0, 0.1);
  EXPECT_GE(bound_held, 0.945 * trials);
}

}  // namespace
}  // namespace clrip::test
