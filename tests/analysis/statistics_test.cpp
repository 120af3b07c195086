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
}

TEST(Statistics, WilcoxonIsExactOnSmallSamplesWithTiesAndZeros) {
  EXPECT_TRUE(close(wilcoxon(sample).p, 0.09765625));
  EXPECT_TRUE(close(wilcoxon(sample).effect, (37.0 - 8) / 45));
  EXPECT_TRUE(close(wilcoxon(Values{1, 1, -1, 2, 2, 0, 3, -2, 4, 4, 0, 5}).p, 0.041015625));
  EXPECT_EQ(wilcoxon(Values{1, 2, 3, 4, 5}).p, 0.0625);
  EXPECT_EQ(wilcoxon(Values{-3}).p, 1);
  EXPECT_EQ(wilcoxon(Values{0, 0}).p, 1);
  EXPECT_EQ(wilcoxon({}).p, 1);
}

TEST(Statistics, WilcoxonOnALargeSampleCorrectsForTies) {
  Values values;
  for (int i = 1; i <= 80; ++i) values.push_back(i * 7 % 11 - 4);
  EXPECT_TRUE(close(wilcoxon(values).p, 0.00491492778831));
}

TEST(Statistics, FifteenWinsFifteenEqualLossesAndFortyTiesAreNotSignificant) {
  Values values(40, 0);
  values.resize(55, 1);
  values.resize(70, -1);
  EXPECT_EQ(wilcoxon(values).p, 1);
  EXPECT_EQ(wilcoxon(values).effect, 0);
}

TEST(Statistics, FriedmanAndHolm) {
  const FriedmanTest test = friedman({{1, 2, 3}, {2, 2, 5}, {1, 3, 2}, {4, 4, 4}, {1, 5, 9}});
  EXPECT_TRUE(close(test.statistic, 5.733333333333));
  EXPECT_TRUE(close(test.p, 0.0568882383461));
  EXPECT_EQ(friedman({{1, 1}, {2, 2}}).p, 1);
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
  EXPECT_TRUE(close(factorial_effect(blocks, factors).p, 0.01759235991207));
}

}  // namespace
}  // namespace clrip::test
