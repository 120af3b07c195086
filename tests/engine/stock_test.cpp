#include <iostream>
#include <numeric>

#include "clrip/pricer.hpp"
#include "engine/files/documents/json.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/model/cost_floor.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/testing.hpp"

// A promised fill rate, a safety stock at each retailer, and several products.

namespace clrip::test {
namespace {

/// With more, lns gets its default effort.
constexpr std::size_t few_instances = 20;

Route route_through_all(const Instance& instance) {
  Route route{0, std::vector<std::size_t>(instance.retailers.size())};
  std::iota(route.retailers.begin(), route.retailers.end(), 0U);
  return route;
}

double fast_cost_of(const Instance& instance, double length) {
  return with_pricer(instance.model, [&](const auto& pricer) {
    const auto loads = loads_of(pricer, instance);
    return pricer.cost(std::reduce(loads.begin(), loads.end()), length);
  });
}

/// Any of the three, or all.
void add_stock_items(Random& random, Instance& instance) {
  const auto promise = [&] { return 1 - std::pow(10.0, -0.7 - 3 * random.unit()); };
  Model& model = instance.model;
  const std::size_t kinds = 1 + random.below(7);
  if ((kinds & 1U) != 0) model.min_fill_rate = promise();
  if ((kinds & 2U) != 0) model.safety_stock = SafetyStock::retailer;
  if ((kinds & 4U) == 0) return;
  model.products.resize(1 + random.below(5));
  for (Product& product : model.products) {
    const Model other = random_instance(random, 1, 1).model;
    product = {std::to_string(&product - model.products.data()), 0.2 + 2 * random.unit()};
    if (random.chance(0.5)) product.holding_cost = other.holding_cost;
    if (random.chance(0.5)) product.shortage_cost = other.shortage_cost;
    if (random.chance(0.5)) product.lead_time_demand = other.lead_time_demand;
    if (random.chance(0.2)) product.min_fill_rate = promise();
  }
  for (Retailer& retailer : instance.retailers) {
    retailer.demands.resize(model.products.size());
    for (std::size_t draws = model.products.size(); draws > 0; --draws)
      retailer.demands[random.below(model.products.size())] = 0.1 + random.unit();
    const double scale = retailer.demand / volume_of(model, retailer);
    for (double& demand : retailer.demands) demand *= scale;
    retailer.demand = volume_of(model, retailer);
  }
}

/// The file's costs come from a separate program, which shares no code with clrip.
TEST(Stock, BothEvaluatorsGiveTheReferenceValues) {
  const Node cases = parse_json(read_text(source("tests/data/stock_routes.json")), {});
  for (const Node& one : cases.items()) {
    SCOPED_TRACE(one.where.line());
    const Instance instance = instance_from(one.at("instance"));
    const PricedRoute priced = evaluate(instance, {{route_through_all(instance)}}).routes.front();
    EXPECT_TRUE(close(priced.cost.total(), one.at("cost").number(), 1e-10));
    EXPECT_TRUE(close(fast_cost_of(instance, priced.length), one.at("cost").number(), 1e-8));
    double lowest = priced.fill_rate();
    for (const Stock& stock : priced.stocks) lowest = std::min(lowest, stock.fill_rate());
    EXPECT_NEAR(lowest, one.at("lowest_fill_rate").number(), 1e-9);

    const std::string text = instance_to_yaml(instance);
    const Instance again = instance_from(parse_yaml(text, {}));
    EXPECT_EQ(instance_to_yaml(again), text);
    EXPECT_EQ(evaluate(again, {{route_through_all(again)}}).cost.total(), priced.cost.total());
  }
  EXPECT_GT(cases.children.size(), 60U);
}

TEST(Stock, TheFastCostAndTheFloorHoldOnRandomRoutes) {
  Random random(1);
  for (int trial = 0; trial < 400; ++trial) {
    SCOPED_TRACE(trial);
    Instance instance = random_instance(random, 1, 1 + random.below(5));
    add_stock_items(random, instance);
    instance.model.route_capacity = total_demand(instance) + 1;
    RouteSummary route = summarise(instance, route_through_all(instance));
    const PricedRoute priced = price_route(instance.model, route);
    const double cost = priced.cost.total();
    const double size = cost + 2 * std::abs(priced.cost.holding);
    ASSERT_NEAR(fast_cost_of(instance, route.length), cost, 1e-9 * size);

    const CostFloor floor(instance);
    double least = floor.cycle_cost(floor.rate(route.length) * route.demand);
    for (const Retailer& retailer : instance.retailers) least -= floor.credit(retailer);
    ASSERT_LE(least, cost + 1e-12 * size);
    if (!floor.rises_with_length(route.length, route.demand)) continue;
    route.length *= 1 + random.unit();
    ASSERT_GE(price_route(instance.model, route).cost.total(), cost - 1e-12 * size);
  }
}

TEST(Stock, OneProductWithTheModelsValuesIsThePapersModel) {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    Instance instance = random_instance(random, 1, 1 + random.below(5));
    const Route route = route_through_all(instance);
    const PricedRoute plain = price_route(instance.model, summarise(instance, route));
    instance.model.products = {{"only"}};
    for (Retailer& retailer : instance.retailers) retailer.demands = {retailer.demand};
    const PricedRoute same = price_route(instance.model, summarise(instance, route));
    EXPECT_TRUE(close(same.cost.total(), plain.cost.total()));
    EXPECT_TRUE(close(same.fill_rate(), plain.fill_rate()));
  }
}

/// Worked by hand. X is U[4, 6] and shortages are free, so R = 0 and B = 5 keep the promise up to
/// t = 2 trips, where Q = 100. Below that the cost 10 t + 100 / t - 5 still falls. Above it R must
/// be 5 - 10 / t. So the cost is 10 t + 90 / t, and least at 3. With a trip at 24, it rises above t
/// = 2 and falls below, where the iteration has no fixed point.
TEST(Stock, TheTripsAreTheCheapestEvenWhereThePromiseOnlyJustBinds) {
  Instance instance{.name = "",
                    .model = {.dispatch_cost = 10,
                              .order_cost = 0,
                              .holding_cost = 1,
                              .shortage_cost = 0,
                              .lead_time_demand = {.min = 4, .max = 6},
                              .min_fill_rate = 0.95},
                    .depots = {{"D", {}}},
                    .retailers = {{"R", {}, 200}}};
  EXPECT_TRUE(close(evaluate(instance, {{{0, {0}}}}).cost.total(), 60));
  instance.model.dispatch_cost = 24;
  const Evaluation at_the_kink = evaluate(instance, {{{0, {0}}}});
  EXPECT_TRUE(close(at_the_kink.cost.total(), 24 * 2 + 50 - 5));
  EXPECT_TRUE(close(at_the_kink.fill_rate(), 0.95));
  EXPECT_TRUE(close(fast_cost_of(instance, 0), 93));
}

/// CLRIP_TINY_INSTANCES and CLRIP_TINY_SEED choose a longer series.
TEST(Stock, ExactIsRightAndLnsFindsAPlanWithFleetsCountsAndFullDepots) {
  const std::size_t count = number_from_environment("CLRIP_TINY_INSTANCES", few_instances);
  const std::size_t first = number_from_environment("CLRIP_TINY_SEED", 1);
  std::size_t feasible = 0;
  std::size_t missed = 0;
  for (std::size_t seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Instance instance = random_instance(random, {2 + random.below(2), 2 + random.below(4)});
    add_stock_items(random, instance);
    if (random.chance(0.3)) add_depot_capacities(random, instance);
    if (random.chance(0.3)) add_random_matrix(random, instance, seed % 2 == 0);
    if (random.chance(0.4)) add_fleet(random, instance);
    if (random.chance(0.3)) add_counts(random, instance);
    const double optimum = enumerated_optimum(instance);
    const SolveOptions exact{"exact", 1, {{"start_effort", seed % 3 == 0 ? "150" : "0"}}};
    if (optimum == unlimited) {
      EXPECT_TRUE(has(ending_of(instance, exact), "infeasible"));
      continue;
    }
    ++feasible;
    const Outcome proven = solve(instance, exact);
    EXPECT_TRUE(proven.optimal);
    EXPECT_TRUE(close(cost_of(proven), optimum, 1e-8));
    if (close(
            cost_of(solve(instance,
                          {"lns", 1, {{"iterations", count > few_instances ? "none" : "15000"}}})),
            optimum, 1e-8))
      continue;
    ++missed;
    std::cout << "lns missed the optimum with seed " << seed << '\n';
  }
  std::cout << feasible << " feasible, " << missed << " missed by lns\n";
  EXPECT_GT(feasible, count / 2);
  EXPECT_LE(missed, (feasible + 49) / 50);
}

TEST(Stock, ThePapersAlgorithmsPriceItToo) {
  Random random(3);
  for (int trial = 0; trial < 6; ++trial) {
    Instance instance = generated(2, 6, random.below(1000));
    add_stock_items(random, instance);
    const double optimum = cost_of(solve(instance, {"exact"}));
    for (const SolveOptions& options :
         {SolveOptions{"hm"},
          {"eea", 1, {{"generations", "3"}}},
          {"ga", 1, {{"generations", "3"}, {"decoder", "optimal_split"}}}})
      EXPECT_GE(cost_of(solve(instance, options)), optimum * (1 - 1e-9));
  }
}

TEST(Stock, AProgramsDemandsMustFitItsProducts) {
  Instance instance = generated(1, 1);
  instance.model.products = {{"milk", 0.5}};
  const auto error = [&] { return error_of([&] { solve(instance, {}); }); };
  EXPECT_TRUE(has(error(), "retailer 'R1': demands must have one value for each product"));
  instance.retailers[0].demands = {10};
  EXPECT_TRUE(has(error(), "demand must be the volume_of its products, 5"));
  instance.retailers[0].demand = 5;
  instance.model.products[0].min_fill_rate = 1;
  EXPECT_TRUE(has(error(), "product 'milk': min_fill_rate must be from 0 to 0.999999"));
}

}  // namespace
}  // namespace clrip::test
