#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/intervals.hpp"
#include "analysis/statistics/tests.hpp"
#include "tests/support/testing.hpp"

// The expected values are those that tests/data/statistics.R prints.

namespace clrip::test {
namespace {

using Values = std::vector<double>;

const Values sample = {1.83, -0.5, 1.62, 2.48, 1.68, -1.88, 1.55, 3.06, 1.3};

TEST(Statistics, SummariesAndIntervals) {
  EXPECT_TRUE(close(*standard_deviation(sample), 1.516482589562));
  EXPECT_TRUE(close(quantile(sample, 0.3), 1.4));
  // The sample is skewed to the left, so only its upper end is Student's.
  EXPECT_TRUE(close(mean_interval(sample)->high, 2 * 11.14 / 9 - 0.07210607027947));
  EXPECT_LT(mean_interval(sample)->low, -0.3);
  EXPECT_FALSE(mean_interval(Values{1}));
  EXPECT_EQ(standard_deviation(Values{0.1 + 0.2, 0.3}), 0);
}

TEST(Statistics, ThePairedTestIsStudentsUnlessTheValuesTrailOffTowardsZero) {
  EXPECT_TRUE(close(PairedTest(Values{-1, 0, 1, 2, 3, 4, 5}).p(), 0.04982526278058));
  // Student's test gives 0.04 here.
  EXPECT_GT(PairedTest(sample).p(), 0.05);
  EXPECT_EQ(PairedTest(Values{0, 0}).p(), 1);
  EXPECT_TRUE(close(rank_biserial(sample), (37.0 - 8) / 45));
}

TEST(Statistics, OneHugeLossDoesNotHideNineSmallOnes) {
  const PairedTest test(Values{1, 2, 1, 3, 2, 1, 2, 3, 1, 500});
  EXPECT_TRUE(close(test.p(), 2.0 / 1024));
  EXPECT_GT(test.interval(0.05).low, 0);
}

TEST(Statistics, AnIntervalExcludesZeroExactlyWhereThePValueIsBelowItsRisk) {
  Random random(1);
  int significant = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Values values(6 + random.below(20));
    const double shift = 2 * random.unit() - 1;
    const double power = 1 + 5 * random.unit();
    for (double& value : values)
      value = random.chance(0.2) ? 0 : std::pow(2 * random.unit(), power) + shift - 0.5;
    const PairedTest test(values);
    const double risk = std::pow(0.2, 1 + 3 * random.unit());
    const auto [low, high] = test.interval(risk);
    ASSERT_EQ(low > 0 || high < 0, test.p() < risk) << trial;
    ASSERT_TRUE(low <= mean(values) && mean(values) <= high) << trial;
    significant += test.p() < risk ? 1 : 0;
  }
  EXPECT_TRUE(significant > 200 && significant < 1800) << significant;
}

TEST(Statistics, FifteenWinsFifteenEqualLossesAndFortyTiesAreNotSignificant) {
  Values values(40, 0);
  values.resize(55, 1);
  values.resize(70, -1);
  EXPECT_EQ(PairedTest(values).p(), 1);
  EXPECT_EQ(rank_biserial(values), 0);
}

TEST(Statistics, Holm) {
  const Values adjusted = holm(Values{0.01, 0.04, 0.03, 0.005, 0.6});
  const Values expected = {0.04, 0.09, 0.09, 0.025, 0.6};
  for (std::size_t i = 0; i < expected.size(); ++i) EXPECT_TRUE(close(adjusted[i], expected[i]));
}

TEST(Statistics, FactorialEffectsEqualARepeatedMeasuresAnova) {
  const BlockMatrix blocks = {
      {3, 5, 9, 4, 4, 12}, {2, 6, 7, 5, 3, 13}, {4, 4, 8, 7, 6, 11}, {1, 7, 9, 3, 5, 15}};
  const std::vector<std::vector<std::size_t>> factors = {{0, 0, 0, 1, 1, 1}, {0, 1, 2, 0, 1, 2}};
  EXPECT_TRUE(close(factorial_effect(blocks, {factors.data(), 1}).p, 0.01137280128381));
  EXPECT_TRUE(close(factorial_effect(blocks, {&factors[1], 1}).f, 31.37037037037));
  EXPECT_TRUE(close(factorial_effect(blocks, factors).sphericity, 0.540959625512));
  EXPECT_TRUE(close(factorial_effect(blocks, factors).p, 0.05524317931859));
}

}  // namespace
}  // namespace clrip::test
