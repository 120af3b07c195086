#include <fmt/format.h>

#include <numbers>

#include "analysis/inference/claims.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/luck.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "tests/support/testing.hpp"

// Seeded simulations, which hold the rates of statistics/README.md against what really happens.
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

/// As between two solvers that mostly find the same solution.
double mostly_tied_noise(Random& random) {
  return random.chance(0.8) ? 0 : normal_noise(random);
}

/// As in a count of routes.
double whole_noise(Random& random) {
  return std::round(normal_noise(random));
}

/// The power is for a mean of one standard deviation, of the sign that is harder to find.
TEST(Calibration, IntervalsCoverTheMeanAndFindAnEffect) {
  constexpr int trials = 4000;
  struct Kind {
    const char* name;
    Noise noise;
    double spread;
    double least_coverage;
  };
  for (const Kind& kind : {Kind{"normal", normal_noise, 1, 0.945},
                           {"outliers", outlying_noise, std::sqrt(2.5), 0.945},
                           {"half ties", tied_noise, std::sqrt(0.5), 0.945},
                           {"mostly ties", mostly_tied_noise, std::sqrt(0.2), 0.945},
                           {"whole numbers", whole_noise, 1.04, 0.945},
                           {"skewed", skewed_noise, 0.604, 0.93}}) {
    for (const std::size_t units : {6U, 12U, 30U}) {
      Random random(units);
      double covered = 0;
      double power = 0;
      std::vector<double> values(units);
      for (int trial = 0; trial < trials; ++trial) {
        for (double& value : values) value = kind.noise(random);
        const Interval interval = PairedTest(values).interval(significance);
        covered += interval.low <= 0 && interval.high >= 0 ? 1.0 / trials : 0;
        for (double& value : values) value -= kind.spread;
        power += PairedTest(values).p() < significance ? 1.0 / trials : 0;
      }
      fmt::print("{}, {} units: {:.1f}% covered, power {:.0f}%\n", kind.name, units, 100 * covered,
                 100 * power);
      EXPECT_GE(covered, kind.least_coverage) << kind.name << units;
      EXPECT_GE(power, units == 6 ? 0.3 : units == 12 ? 0.65 : 0.95) << kind.name << units;
      if (kind.noise == normal_noise) {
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
      evidence.push_back(
          {.assertion = &claim, .comparison = {.difference = Difference(pairing, 0, rival)}});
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
        power += PairedTest(values).p() * static_cast<double>(comparisons) < significance
                     ? 1.0 / trials
                     : 0;
      }
      fmt::print("{} pairs: power {:.1f}%\n", values.size(), 100 * power);
      EXPECT_NEAR(power, 0.8, 0.07) << comparisons << ' ' << effect;
    }
  }
}

/// Settings whose true means are known. Setting 0 is the best, or ties for best.
struct Field {
  const char* name;
  std::size_t settings;
  Noise noise;
  double (*mean_of)(std::size_t setting) = [](std::size_t) { return 0.0; };
  double (*spread_of)(std::size_t setting) = [](std::size_t) { return 1.0; };

  [[nodiscard]] BlockMatrix draw(std::size_t units, Random& random,
                                 bool has_dear_one = false) const {
    BlockMatrix blocks(units, std::vector<double>(settings));
    for (std::vector<double>& block : blocks) {
      const double instance = 10 * normal_noise(random);
      for (std::size_t s = 0; s < settings; ++s)
        block[s] = instance + mean_of(s) + spread_of(s) * noise(random);
      if (has_dear_one) block.push_back(instance + 3 + noise(random));
    }
    return blocks;
  }
};

/// Each setting's p-value against the leader, as a ranking has it. The leader's own is 1.
std::vector<double> p_values_against_leader(const BlockMatrix& blocks) {
  const std::vector<double> means = treatment_means(blocks);
  const auto leader = static_cast<std::size_t>(std::ranges::min_element(means) - means.begin());
  std::vector<double> p_values;
  std::vector<double> differences(blocks.size());
  for (std::size_t s = 0; s < means.size(); ++s) {
    if (s == leader) continue;
    for (std::size_t i = 0; i < blocks.size(); ++i)
      differences[i] = blocks[i][s] - blocks[i][leader];
    p_values.push_back(PairedTest(differences).p());
  }
  p_values = holm(p_values);
  p_values.insert(p_values.begin() + static_cast<std::ptrdiff_t>(leader), 1);
  return p_values;
}

/// Ties for best are the hardest case, since every rival can then beat the best by luck. The power
/// is for one more setting, which is dearer by three times the usual noise of a run.
TEST(Calibration, TheSetOfBestSettingsHoldsTheTrueBest) {
  constexpr int trials = 2000;
  const auto tied = [](std::size_t) { return 0.0; };
  const std::vector<Field> fields = {{"3 tied", 3, normal_noise},
                                     {"10 tied", 10, normal_noise},
                                     {"72 tied", 72, normal_noise},
                                     {"72 tied, outliers", 72, outlying_noise},
                                     {"72 tied, skewed", 72, skewed_noise},
                                     {"72 tied, the best is noisy", 72, normal_noise, tied,
                                      [](std::size_t s) { return s == 0 ? 5.0 : 1.0; }},
                                     {"30 noisy and tied, 42 steady and worse", 72, normal_noise,
                                      [](std::size_t s) { return s < 30 ? 0.0 : 20.0; },
                                      [](std::size_t s) { return s < 30 ? 5.0 : 1.0; }},
                                     {"72 tied, a third of them noisy", 72, normal_noise, tied,
                                      [](std::size_t s) { return s < 24 ? 2.0 : 1.0; }},
                                     {"72 spread out", 72, normal_noise,
                                      [](std::size_t s) { return 0.1 * static_cast<double>(s); }}};
  for (const Field& field : fields) {
    for (const std::size_t units : {6U, 8U, 20U}) {
      Random random(units);
      double held = 0;
      double power = 0;
      double worst_kept = 0;
      for (int trial = 0; trial < trials; ++trial) {
        const std::vector<double> p_values =
            p_values_against_leader(field.draw(units, random, true));
        held += p_values.front() >= significance ? 1.0 / trials : 0;
        power += p_values.back() < significance ? 1.0 / trials : 0;
        worst_kept += p_values[field.settings - 1] >= significance ? 1.0 / trials : 0;
      }
      fmt::print("{}, {} units: {:.1f}% held, power {:.0f}%\n", field.name, units, 100 * held,
                 100 * power);
      EXPECT_GE(held, 0.945) << field.name << units;
      // A set that kept every setting would hold the best too.
      if (field.mean_of(field.settings - 1) > 0) {
        fmt::print("  the worst was kept in {:.1f}%\n", 100 * worst_kept);
        // Six pairs say little of their spread, and no pair may borrow from another.
        EXPECT_LE(worst_kept, units == 6 ? 0.08 : 0.01) << field.name << units;
      }
    }
  }
}

TEST(Calibration, TheCorrectedGainHasLostTheLuckOfThePick) {
  constexpr int trials = 200;
  const Field field{"", 30, normal_noise,
                    [](std::size_t s) { return s == 29 ? 1.0 : 0.01 * static_cast<double>(s); }};
  Random random(1);
  double error_as_seen = 0;
  double error_corrected = 0;
  int bound_held = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const Pairing pairing{.blocks = field.draw(8, random), .is_relative = false};
    const std::vector<double> means = treatment_means(pairing.blocks);
    const auto leader = static_cast<std::size_t>(std::ranges::min_element(means) - means.begin());
    std::vector<Difference> extra;
    for (std::size_t s = 0; s < means.size(); ++s) extra.emplace_back(pairing, s, leader);
    std::vector<Difference*> family;
    for (Difference& one : extra) {
      if (&one != &extra[leader]) family.push_back(&one);
    }
    adjust_together(family);
    const double truth = field.mean_of(29) - field.mean_of(leader);
    error_as_seen += (extra[29].effect - truth) / trials;
    error_corrected +=
        (lasting_share_of_lead(pairing.blocks, 29) * extra[29].effect - truth) / trials;
    bound_held += extra[29].interval.value().low <= truth ? 1 : 0;
  }
  fmt::print("mean error: {:.2f} as seen, {:.2f} corrected; bound held {} times in {}\n",
             error_as_seen, error_corrected, bound_held, trials);
  EXPECT_GT(error_as_seen, 0.5);
  EXPECT_NEAR(error_corrected, 0, 0.1);
  EXPECT_GE(bound_held, 0.945 * trials);
}

/// One level of the factor is ten times as noisy as the others, which the plain F-test takes for an
/// effect.
TEST(Calibration, UnequalNoiseIsNoEffect) {
  constexpr int trials = 2000;
  const std::vector<std::size_t> levels = {0, 1, 2, 3, 4, 5};
  Random random(1);
  double false_effects = 0;
  for (int trial = 0; trial < trials; ++trial) {
    BlockMatrix blocks(8, std::vector<double>(levels.size()));
    for (std::vector<double>& block : blocks) {
      for (const std::size_t level : levels)
        block[level] = (level == 0 ? 10 : 1) * normal_noise(random);
    }
    false_effects += factorial_effect(blocks, {&levels, 1}).p < significance ? 1.0 / trials : 0;
  }
  fmt::print("{:.1f}% false effects\n", 100 * false_effects);
  EXPECT_LE(false_effects, 0.065);
}

}  // namespace
}  // namespace clrip::test
