#include <set>

#include "analysis/statistics/descriptive.hpp"
#include "engine/model/geometry.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

std::vector<double> demands(const std::vector<std::string>& settings) {
  std::vector<double> values;
  for (const Retailer& one : generated(1, 10'000, 1, settings).retailers)
    values.push_back(one.demand);
  return values;
}

TEST(Generator, ASmallerInstanceIsAPrefixOfALargerOne) {
  for (const std::string layout : {"uniform", "normal", "clustered"}) {
    const Instance small = generated(3, 8, 5, {"coordinates.distribution=" + layout});
    const Instance large = generated(9, 20, 5, {"coordinates.distribution=" + layout});
    EXPECT_EQ(small.depots[2].at.y, large.depots[2].at.y);
    EXPECT_EQ(small.depots[2].opening_cost, large.depots[2].opening_cost);
    EXPECT_EQ(small.retailers[7].at.x, large.retailers[7].at.x);
    EXPECT_EQ(small.retailers[7].demand, large.retailers[7].demand);
  }
  EXPECT_NE(generated(1, 1, 5).depots[0].at.x, generated(1, 1, 6).depots[0].at.x);
}

TEST(Generator, ValuesHaveTheirDistributionsMoments) {
  const std::vector<double> uniform = demands({});
  EXPECT_GE(quantile(uniform, 0), 200);
  EXPECT_LE(quantile(uniform, 1), 600);
  EXPECT_NEAR(mean(uniform), 400, 4);
  EXPECT_NEAR(*standard_deviation(uniform), 400 / std::sqrt(12), 2);
  const auto normal = demands({"demand.distribution=normal", "demand.mean=350", "demand.sd=20"});
  EXPECT_NEAR(mean(normal), 350, 1);  // Five standard errors.
  EXPECT_NEAR(*standard_deviation(normal), 20, 0.5);
  const auto whole = demands({"demand.whole=true", "demand.min=0.5", "demand.max=3"});
  EXPECT_EQ(std::set(whole.begin(), whole.end()), (std::set<double>{1, 2, 3}));
  EXPECT_NEAR(*standard_deviation(whole), std::sqrt(2.0 / 3), 0.02);
}

TEST(Generator, ClusteredRetailersLieTogetherAndDepotsMayLieElsewhere) {
  const Instance instance =
      generated(5, 50, 1,
                {"coordinates.distribution=clustered", "coordinates.clusters=1", "coordinates.sd=1",
                 "depot_coordinates.min=-9", "depot_coordinates.max=-5"});
  for (const Retailer& one : instance.retailers) {
    EXPECT_LT(plane_distance(Metric::euclidean, one.at, instance.retailers[0].at), 9);
  }
  for (const Depot& depot : instance.depots) EXPECT_NEAR(depot.at.x, -7, 2);
}

TEST(Generator, RefusesContradictions) {
  EXPECT_TRUE(has(error_of([] { demands({"demand.min=700"}); }), "min 700 is above max 600"));
  EXPECT_TRUE(
      has(error_of([] { demands({"demand.sd=3"}); }), "no effect with distribution uniform"));
}

}  // namespace
}  // namespace clrip::test
