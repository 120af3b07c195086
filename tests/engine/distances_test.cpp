#include "clrip/distances.hpp"

#include <numbers>

#include "clrip/stop.hpp"
#include "engine/model/geometry.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

constexpr double km_per_degree = 6371.0088 * std::numbers::pi / 180;

Instance on_earth(Point first, Point second) {
  return {"", {.metric = Metric::great_circle}, {{"D", first}}, {{"R", second, 1}}};
}

TEST(GreatCircle, GivesTheArcsThatGeometryKnows) {
  const std::vector<std::pair<Instance, double>> arcs = {
      {on_earth({10, 0}, {77, 90}), 90}, {on_earth({179.5, 0}, {-179.5, 0}), 1},
      {on_earth({0, 89}, {180, 89}), 2}, {on_earth({20, 30}, {-160, -30}), 180},
      {on_earth({0, 45}, {90, 45}), 60}, {on_earth({350, 0}, {10, 0}), 20}};
  for (const auto& [instance, degrees] : arcs) {
    EXPECT_TRUE(close(Distances(instance)(0, 1), degrees * km_per_degree, 1e-12));
    EXPECT_TRUE(close(reference_distance(instance, 0, 1), degrees * km_per_degree));
  }
}

TEST(GreatCircle, TheFastFormEqualsTheHaversineFromMetresToHalfTheWorld) {
  Random random(3);
  for (int trial = 0; trial < 2000; ++trial) {
    const Point from{360 * random.unit() - 180, 90 * random.unit() - 90};
    const double reach = 90 * std::pow(1e-6, random.unit());
    const Instance instance = on_earth(from, {from.x + 2 * reach * random.unit(), from.y + reach});
    EXPECT_NEAR(Distances(instance)(0, 1), reference_distance(instance, 0, 1), 1e-10);
  }
}

TEST(GreatCircle, HmBuildsTheSameRoutesAcrossTheDateLineAsAwayFromIt) {
  Instance across = generated(8, 420);
  move_to_the_date_line(across);
  Instance away = across;
  for (Depot& depot : away.depots) depot.at.x = std::remainder(depot.at.x + 180, 360);
  for (Retailer& retailer : away.retailers)
    retailer.at.x = std::remainder(retailer.at.x + 180, 360);
  EXPECT_EQ(solve(across, {"hm"}).solution, solve(away, {"hm"}).solution);
  const std::vector<Point> plane = plane_positions(across);
  for (std::size_t node = 1; node < plane.size(); ++node) {
    EXPECT_TRUE(close(plane_distance(Metric::euclidean, plane[0], plane[node]),
                      reference_distance(across, 0, node), 1e-3));
  }
}

TEST(Matrix, ShortestWaysObeyTheTriangleInequalityEvenWhenStopped) {
  Random random(4);
  Instance instance = generated(2, 12);
  add_random_matrix(random, instance, false);
  const Distances roads(instance);
  for (const Stop& stop : {Stop(), Stop(0)}) {
    const Distances shortest = roads.shortest_ways(stop);
    for (std::size_t from = 0; from < 14; ++from) {
      for (std::size_t to = 0; to < 14; ++to) {
        EXPECT_LE(shortest(from, to), roads(from, to));
        for (std::size_t via = 0; via < 12; ++via) {
          ASSERT_LE(shortest(from, to), shortest(from, via) + shortest(via, to) + 1e-9);
        }
      }
    }
  }
}

TEST(Matrix, LnsFindsTheOptimumOfSmallNetworksWithOneWayDetours) {
  Random random(5);
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    Instance instance = generated(2, 6, seed);
    std::vector<double> roads;
    for (std::size_t i = 0; i < 64; ++i)
      roads.push_back(reference_distance(instance, i / 8, i % 8) * (1 + random.unit()));
    instance.distances = std::make_shared<const std::vector<double>>(roads);
    EXPECT_TRUE(close(cost_of(solve(instance, {"lns", 1, {{"iterations", "3000"}}})),
                      brute_force_optimum(instance)))
        << seed;
  }
}

TEST(Matrix, OneThatAProgramBuiltWronglyIsRefused) {
  Instance instance = on_earth({0, 0}, {1, 1});
  for (const std::vector<double>& matrix : std::vector<std::vector<double>>{
           {0, 1, 1}, {0, -1, 1, 0}, {2, 1, 1, 0}, {0, -unlimited, 1, 0}}) {
    instance.distances = std::make_shared<const std::vector<double>>(matrix);
    EXPECT_TRUE(has(error_of([&] { solve(instance, {}); }), "the distance"));
  }
  EXPECT_TRUE(has(error_of([] { solve(on_earth({0, 0}, {0, 91}), {}); }), "y must be a latitude"));
}

}  // namespace
}  // namespace clrip::test
