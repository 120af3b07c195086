#include "tests/support/walks.hpp"

#include "analysis/statistics/descriptive.hpp"
#include "engine/algorithms/exact/walk_reserve.hpp"
#include "engine/files/instance_writer.hpp"
#include "tests/support/random_terms.hpp"
#include "tests/support/testing.hpp"

// The ascent seeks the prizes with the highest bound. So it finds any floor that is too high.

namespace clrip::test {
namespace {

/// Holds the bound against a plan, which at these sizes is as a rule the optimum. Returns its share
/// of that plan's cost, or nothing without a plan.
std::optional<double> checked_share(const Instance& instance, int refinements = 2) {
  const SolveOptions options{
      "lns", 1, {{"iterations", std::to_string(200 * instance.retailers.size())}}};
  if (ending_of(instance, options) != "solved") return std::nullopt;
  const Outcome optimum = solve(instance, options);
  const double bound = bound_by_walks(instance, optimum, refinements);
  EXPECT_LE(bound, cost_of(optimum) + 1e-9 * std::abs(cost_of(optimum)))
      << instance_to_yaml(instance);
  return bound / cost_of(optimum);
}

std::size_t walk_instances() {
  return number_from_environment("CLRIP_TINY_INSTANCES", 40);
}

TEST(Walks, NeverPassTheOptimumOfAnyModel) {
  std::vector<double> shares;
  for (std::uint64_t seed = 1; seed <= walk_instances(); ++seed) {
    Random random(seed);
    const Instance instance =
        seed % 5 != 0 ? awkward_instance(random) : tiny_instance_with_terms(random).instance;
    if (const std::optional<double> share = checked_share(instance)) shares.push_back(*share);
  }
  ASSERT_GE(shares.size(), walk_instances() / 3);
  EXPECT_GT(quantile(shares, 0.5), 0.7);
}

/// With one or two retailers the relaxation has no slack, and only the floor is left to be wrong.
TEST(Walks, ComeCloseFromBelowAtAnyCostOfStock) {
  std::vector<double> shares;
  for (std::uint64_t seed = 1; seed <= walk_instances(); ++seed) {
    Random random(seed);
    Instance instance = generated(1, 1 + seed % 5, seed,
                                  {"demand.min=5", "opening_cost.min=0", "opening_cost.max=0"});
    Model& model = instance.model;
    const auto scale = [&](double& number) { number *= std::pow(30.0, 2 * random.unit() - 1); };
    for (double* number :
         {&model.vehicle_capacity, &model.holding_cost, &model.shortage_cost, &model.dispatch_cost,
          &model.distance_cost, &model.lead_time_demand.max, &model.lead_time_demand.sd})
      scale(*number);
    if (random.chance(0.5)) model.lead_time_demand.distribution = Distribution::normal;
    shares.push_back(checked_share(instance, 3).value());
  }
  EXPECT_GT(quantile(shares, 0.5), 0.95);
}

TEST(Walks, HoldWhereRoutesMayCarryFarMoreThanTheyDo) {
  for (const std::string capacity : {"60", "200"}) {
    const Instance instance =
        generated(3, 30, 2, {"route_capacity=1e6", "vehicle_capacity=" + capacity});
    EXPECT_GT(checked_share(instance).value(), 0.95);
  }
}

TEST(Walks, AreCloseWhetherOrNotTheLoadIsAtItsCap) {
  for (const std::vector<std::string>& keys :
       std::vector<std::vector<std::string>>{{"vehicle_capacity=900"},
                                             {"holding_cost=5", "shortage_cost=20"},
                                             {"vehicle_capacity=3000", "route_capacity=6000"},
                                             {"objective=distance", "route_capacity=6000"}}) {
    const Instance instance = generated(3, 45, 77, keys);
    const Outcome plan = solve(instance, {"lns", 1, {{"iterations", "5000"}}});
    const double bound = bound_by_walks(instance, plan, 2);
    EXPECT_GT(bound, 0.9 * cost_of(plan)) << keys.front();
    EXPECT_LT(bound, cost_of(plan));
  }
}

TEST(Walks, GiveABoundWhereRoadsAreMissing) {
  Random random(1);
  Instance instance = generated(3, 14, 2);
  add_random_matrix(random, instance, true);
  remove_roads(random, instance, 0.4, true);
  EXPECT_GT(checked_share(instance).value(), 0.5);
}

TEST(Walks, GiveTheSameBoundOnAnyThreads) {
  const Instance instance = generated(4, 25, 3, {"vehicle_capacity=900"});
  const Outcome plan = solve(instance, {"lns", 1, {{"iterations", "1000"}}});
  EXPECT_EQ(bound_by_walks(instance, plan, 1, 3), bound_by_walks(instance, plan, 1));
}

TEST(Walks, WaitUntilTheSearchForRoutesIsSlow) {
  const Instance instance = generated(3, 25, 3);
  const Outcome plan = solve(instance, {"lns", 1, {{"iterations", "1000"}}});
  const SearchResult best{plan.solution, cost_of(plan)};
  const Distances distances(instance);
  Stop stop;
  exact::Pricing pricing(instance, distances, best.cost, 1, stop);
  exact::WalkReserve walks(instance, pricing, best, stop, [] {});
  walks.begin(0, 3);
  walks.keep_up(0, 50);
  walks.keep_up(0.99 * best.cost, 1'000'000);
  EXPECT_EQ(walks.bound(), -unlimited);
  walks.keep_up(0, 1000);
  EXPECT_GT(walks.bound(), 0.9 * best.cost);
}

}  // namespace
}  // namespace clrip::test
