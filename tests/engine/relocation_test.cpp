#include "engine/algorithms/lns/relocation.hpp"

#include "engine/model/evaluate.hpp"
#include "engine/model/validation.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

Outcome by_lns(const Instance& instance, int iterations) {
  return solve(instance, {"lns", 1, {{"iterations", std::to_string(iterations)}}});
}

Outcome on_only(Instance instance, const DepotSet& depots, int iterations) {
  for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
    if (std::ranges::count(depots, depot) == 0) instance.depots[depot].status = DepotStatus::closed;
  }
  return by_lns(instance, iterations);
}

/// The plan after relocation alone. Its cost must be the one that the reference evaluator finds.
Evaluation relocated(const Instance& instance, const Solution& plan, double iterations) {
  const Start start{plan};
  const lns::Parameters parameters{.iterations = iterations, .start = &start};
  Random random(1);
  const Stop stop;
  Trace trace(stop);
  lns::SearchContext context(instance, parameters, random, stop, trace);
  context.measure_scale(lns::depots_of(plan), plan);
  lns::Candidate result = lns::relocate(context, context.admit_start(), 1);
  const Audit found = audit(instance, result.solution);
  EXPECT_TRUE(found.breaches.empty());
  EXPECT_TRUE(close(result.cost, found.evaluation.cost.total()));
  return found.evaluation;
}

TEST(Relocation, ReachesTheOptimalDepotsFromTooFewOrTooMany) {
  const Instance instance = generated(6, 40, 3);
  const Outcome optimum = solve(instance, {"exact", 1});
  Instance on_all = instance;
  for (Depot& depot : on_all.depots) depot.opening_cost = 0;
  for (const Outcome& plan : {on_only(instance, {1}, 2000), by_lns(on_all, 2000)}) {
    ASSERT_NE(plan.evaluation.open_depots, optimum.evaluation.open_depots);
    EXPECT_EQ(relocated(instance, plan.solution, 30'000).open_depots,
              optimum.evaluation.open_depots);
  }
}

/// Regions are then only parts of the plan, and must leave the others their share of each limit.
TEST(Relocation, KeepsToTheLimitsOfALargePlan) {
  for (const std::vector<std::string>& limit : std::vector<std::vector<std::string>>{
           {"depot_numbers.capacity.min=19000", "depot_numbers.capacity.max=24000"},
           {"max_routes=48"},
           {"max_open_depots=8"},
           {"budget=7000"}}) {
    const Instance instance = generated(20, 300, 4, limit);
    const Outcome plan = on_only(instance, {0, 1, 2, 3, 4, 5, 6}, 3000);
    EXPECT_LT(relocated(instance, plan.solution, 20'000).cost.total(), 0.99 * cost_of(plan))
        << limit.front();
  }
}

/// Twenty-four depots hold the demand with 1% to spare, so no region has room for a whole depot's
/// retailers.
TEST(Relocation, ClosesADearDepotWhoseRoomIsSpreadOverAllOthers) {
  Instance instance = generated(25, 300, 5, {"opening_cost.min=50000", "opening_cost.max=50000"});
  for (Depot& depot : instance.depots) depot.capacity = total_demand(instance) / 24.5;
  const Outcome plan = by_lns(instance, 6000);
  ASSERT_EQ(plan.evaluation.open_depots.size(), 25U);
  // The first plan is nearly even, so this leaves each depot only a little room.
  for (Depot& depot : instance.depots) depot.capacity = 1.01 * total_demand(instance) / 24;
  EXPECT_EQ(relocated(instance, plan.solution, 20'000).open_depots.size(), 24U);
}

TEST(Relocation, AStartOnTooFewDepotsCostsNothingAtAnyEffort) {
  for (const std::size_t retailers : {150U, 1100U}) {
    const Instance instance = generated(12, retailers, 1);
    const Start start{on_only(instance, {0, 1}, 5000).solution};
    for (const double iterations : {1.0, 3000.0, 15'000.0}) {
      const auto cost_from = [&](const Start* from) {
        Random random(1);
        const Stop stop;
        Trace trace(stop);
        return lns::race(instance, {.iterations = iterations, .start = from}, random, stop, trace)
            .cost;
      };
      EXPECT_LE(cost_from(&start), 1.01 * cost_from(nullptr)) << retailers << ' ' << iterations;
    }
  }
}

/// Four fifths of its pairs have no road. `exact` proves this optimum.
TEST(SoftRoads, LetLnsComeWithinOnePerCentOfTheOptimum) {
  const Instance instance = read_instance(source("tests/data/roads/sparse.json"));
  for (const std::uint64_t seed : {1U, 2U})
    EXPECT_LE(cost_of(solve(instance, {"lns", seed})), 1.01 * 2017.2);
}

}  // namespace
}  // namespace clrip::test
