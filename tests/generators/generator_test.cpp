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

TEST(Generator, SkewedValuesHaveTheLognormalsMedian) {
  const auto skewed = demands({"demand.distribution=lognormal", "demand.mean=100", "demand.sd=75",
                               "demand.min=0", "demand.max=3000"});
  EXPECT_NEAR(mean(skewed), 100, 3);
  EXPECT_NEAR(*standard_deviation(skewed), 75, 5);
  EXPECT_NEAR(quantile(skewed, 0.5), 100 / std::sqrt(1 + 0.75 * 0.75), 2.5);
}

TEST(Generator, ScattersItsShareOfAClusteredLayout) {
  const Instance instance =
      generated(1, 4000, 1,
                {"coordinates.distribution=clustered", "coordinates.clusters=1",
                 "coordinates.sd=0.001", "coordinates.scattered=0.3"});
  std::vector<double> xs;
  for (const Retailer& one : instance.retailers) xs.push_back(one.at.x);
  const double centre = quantile(xs, 0.5);
  const auto far = std::ranges::count_if(xs, [&](double x) { return std::abs(x - centre) > 0.02; });
  EXPECT_NEAR(static_cast<double>(far) / 4000, 0.3, 0.03);
}

TEST(Generator, GivesSitesFurtherNumbersAndMovesNothingElse) {
  const Instance instance =
      generated(4, 9, 1,
                {"depot_numbers.capacity.min=5000", "depot_numbers.capacity.max=6000",
                 "retailer_numbers.weight.min=1", "retailer_numbers.weight.max=2",
                 "retailer_numbers.lead_time_sd.min=7", "retailer_numbers.lead_time_sd.max=7",
                 "lead_time_demand.distribution=normal", "terms.lifting.route=sum(weight)"});
  EXPECT_NEAR(instance.depots[3].capacity, 5500, 500);
  EXPECT_NE(instance.depots[3].capacity, instance.depots[2].capacity);
  EXPECT_NEAR(instance.retailers[8].numbers.at("weight"), 1.5, 0.5);
  EXPECT_EQ(instance.retailers[8].lead_time_sd, 7);
  EXPECT_EQ(instance.retailers[8].demand, generated(4, 9).retailers[8].demand);
  const auto error_with = [](std::vector<std::string> keys) {
    keys.emplace_back("order_cost=20");
    return error_of([&] { generated(2, 2, 1, keys); });
  };
  EXPECT_TRUE(has(error_with({"depot_numbers.capacty.min=1", "depot_numbers.capacty.max=2"}),
                  "'capacity'"));
  EXPECT_TRUE(has(error_with({"depot_numbers.capacity.max=2"}), "min and max"));
  EXPECT_TRUE(has(
      error_with({"retailer_numbers.lead_time_sd.min=1", "retailer_numbers.lead_time_sd.max=2"}),
      "normal"));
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
