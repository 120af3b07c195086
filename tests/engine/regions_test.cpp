#include "engine/model/start.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/testing.hpp"

// Large instances, whose regions share out the side rows. `solve` checks each plan against them.

namespace clrip::test {
namespace {

Instance large_network(std::size_t retailers) {
  Instance instance = generated(6, retailers, 5);
  instance.model.objective = Objective::distance;
  instance.model.route_capacity = 6000;
  return instance;
}

SolveOptions briefly(const std::string& threads = "1") {
  return {"lns", 1, {{"iterations", "30000"}, {"threads", threads}}};
}

TEST(Regions, ALimitThatNeverBindsChangesNothing) {
  Instance instance = large_network(1100);
  const double unbound = cost_of(solve(instance, briefly()));
  instance.model.max_routes = 900;
  EXPECT_EQ(cost_of(solve(instance, briefly())), unbound);
}

TEST(Regions, KeepToCountsThatBindOnAnyNumberOfThreads) {
  Instance instance = large_network(600);
  instance.model.fleet = {{.name = "van", .route_capacity = 3000}, {.name = "truck", .count = 12}};
  instance.depots[0].max_routes = 9;
  const Outcome alone = solve(instance, briefly());
  EXPECT_EQ(std::ranges::count(alone.evaluation.routes, 1U, &PricedRoute::vehicle), 12);
  EXPECT_EQ(cost_of(solve(instance, briefly("3"))), cost_of(alone));
}

TEST(Regions, MoveNoMoreRetailersTogetherThanMayMove) {
  Instance instance = large_network(600);
  for (Depot& depot : instance.depots) depot.status = DepotStatus::open;
  Solution start;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) start.routes.push_back({i % 6, {i}});
  SolveOptions options = briefly();
  options.start = start;
  options.parameters["max_moved"] = "37";
  EXPECT_EQ(Origins(instance, {start}).moved_in(solve(instance, options).solution), 37U);
}

}  // namespace
}  // namespace clrip::test
