#include <numbers>

#include "clrip/pricer.hpp"
#include "engine/model/long_sums.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

PricedRoute reference(const Model& model, const std::vector<Retailer>& stops, double length) {
  RouteSummary route{.length = length};
  for (const Retailer& stop : stops) route.add(model, stop);
  return price_route(model, route);
}

double fast(const Model& model, const std::vector<Retailer>& stops, double length,
            QuantityMethod method = QuantityMethod::secant) {
  const auto price = [&]<class Pricer>(const Pricer& pricer) {
    typename Pricer::Load load;
    for (const Retailer& stop : stops) load = load + pricer.load_of(stop);
    return pricer.cost(load, length);
  };
  return with_one_vehicle_pricer(model, price, method);
}

std::vector<Retailer> equal_stops(std::size_t count, double demand) {
  return {count, Retailer{"", {}, demand / static_cast<double>(count)}};
}

TEST(Pricing, BothEvaluatorsMatchValuesFromExactArithmetic) {
  const std::vector<Row> rows = parse_csv(read_text(source("tests/data/route_costs.csv")));
  ASSERT_EQ(rows.size(), 72U);
  for (const Row& row : rows) {
    const auto number = [&](const char* key) { return std::stod(row.at(key)); };
    const bool is_normal = row.at("distribution") == "normal";
    const Model model{.vehicle_capacity = number("vehicle_capacity"),
                      .dispatch_cost = number("dispatch_cost"),
                      .distance_cost = number("distance_cost"),
                      .order_cost = number("order_cost"),
                      .holding_cost = number("holding_cost"),
                      .shortage_cost = number("shortage_cost"),
                      .order_cost_in_quantity = row.at("order_cost_in_quantity") == "true",
                      .lead_time_demand = {is_normal ? Distribution::normal : Distribution::uniform,
                                           number("min_or_mean"), number("max_or_sd"),
                                           number("min_or_mean"), number("max_or_sd")}};
    const auto stops = equal_stops(std::stoul(row.at("retailers")), number("demand"));
    const PricedRoute priced = reference(model, stops, number("length"));
    EXPECT_TRUE(close(priced.order_quantity, number("order_quantity")));
    EXPECT_TRUE(close(priced.reorder_point, number("reorder_point")));
    EXPECT_TRUE(close(priced.expected_shortage, number("expected_shortage")));
    EXPECT_TRUE(close(priced.cost.total(), number("cost")));
    EXPECT_TRUE(close(fast(model, stops, number("length")), number("cost")));
  }
}

/// The density of a sum of U[0, 10], by inverting its characteristic function numerically.
double uniform_sum_density(std::size_t terms, double x) {
  const auto k = static_cast<double>(terms);
  const double step = 2 * std::numbers::pi / (10 * k);
  double sum = 1;
  for (int j = 1; j < 400; ++j) {
    sum +=
        2 * std::pow(std::sin(5 * j * step) / (5 * j * step), k) * std::cos(j * step * (x - 5 * k));
  }
  return sum / (10 * k);
}

double simpson(const std::function<double(double)>& f, double from, double to) {
  constexpr int steps = 2000;
  const double width = (to - from) / steps;
  double sum = f(from) + f(to);
  for (int i = 1; i < steps; ++i) sum += (i % 2 == 1 ? 4 : 2) * f(from + i * width);
  return sum * width / 3;
}

TEST(Pricing, TheReferenceAgreesWithNumericalIntegration) {
  for (const Distribution distribution : {Distribution::uniform, Distribution::normal}) {
    for (const std::size_t count : {6U, 13U, 60U, 400U}) {
      Model model{.vehicle_capacity = count == 13 ? 5000.0 : 300.0,
                  .lead_time_demand = {distribution}};
      const auto k = static_cast<double>(count);
      const auto density = [&](double x) {
        if (distribution == Distribution::uniform) return uniform_sum_density(count, x);
        return std::exp(-std::pow(x - 5 * k, 2) / (18 * k)) / std::sqrt(18 * k * std::numbers::pi);
      };
      const PricedRoute route = reference(model, equal_stops(count, 2000), 150);
      const double r = route.reorder_point;
      const double top =
          5 * k + (distribution == Distribution::uniform ? std::min(5 * k, 30 * std::sqrt(k))
                                                         : 30 * std::sqrt(k));
      const double shortage = simpson([&](double x) { return (x - r) * density(x); }, r, top);
      EXPECT_TRUE(close(route.expected_shortage, shortage, 1e-7)) << count;
      EXPECT_TRUE(close(simpson(density, r, top), 0.5 * route.order_quantity / 4000, 1e-7))
          << count;
      const double uncapped = std::sqrt(2 * 2000 * (25 + 150 + 20 + 2 * shortage) / 0.5);
      EXPECT_TRUE(close(route.order_quantity, std::min(model.vehicle_capacity, uncapped), 1e-7));
    }
  }
}

TEST(Pricing, TheFastEvaluatorEqualsTheReferenceOnRandomModels) {
  Random random(1);
  for (int trial = 0; trial < 600; ++trial) {
    const Instance instance =
        random_instance(random, 1, 1 + random.below(trial % 10 == 0 ? 40 : 6));
    for (const double length : {0.0, 20 * random.unit(), 600 * random.unit()}) {
      ASSERT_TRUE(close(fast(instance.model, instance.retailers, length),
                        reference(instance.model, instance.retailers, length).cost.total()))
          << trial;
    }
  }
}

TEST(Pricing, TheSecantFindsWhatTheIterationDoes) {
  Random random(2);
  for (int trial = 0; trial < 3000; ++trial) {
    Instance instance = random_instance(random, 1, 1 + random.below(6));
    instance.model.vehicle_capacity *= 4;
    for (int route = 0; route < 20; ++route) {
      const double length = 600 * random.unit() * random.unit();
      ASSERT_TRUE(close(fast(instance.model, instance.retailers, length),
                        fast(instance.model, instance.retailers, length, QuantityMethod::iteration),
                        5e-10))
          << trial;
    }
  }
}

TEST(Pricing, TheTablesHoldAcrossKnotsAndBeyondTheirEnds) {
  for (std::size_t count = 1; count <= 5; ++count) {
    for (int step = 0; step < 1500; ++step) {
      const auto stops = equal_stops(count, 75 * (1 + 1e-5 * std::pow(1.02, step)));
      const Model model{.dispatch_cost = 400, .lead_time_demand = {.max = 900}};
      ASSERT_TRUE(close(fast(model, stops, 0), reference(model, stops, 0).cost.total())) << step;
    }
  }
}

TEST(Feasibility, EachBrokenConstraintIsNamed) {
  Instance instance = generated(2, 3);
  const auto error = [&](const Solution& solution) {
    return error_of([&] { evaluate(instance, solution); });
  };
  EXPECT_TRUE(has(error({{{0, {0, 1}}}}), "'R3' is not served"));
  EXPECT_TRUE(has(error({{{0, {0, 1, 2}}, {1, {1}}}}), "'R2' is served 2 times"));
  EXPECT_TRUE(has(error({{{0, {0, 1, 2}}, {1, {}}}}), "route 2 has no retailers"));
  EXPECT_TRUE(has(error({{{2, {0, 1, 2}}}}), "unknown depot"));
  instance.model.budget = 1000;
  EXPECT_TRUE(has(error({{{0, {0, 1}}, {1, {2}}}}), "above the budget of 1000"));
  instance.model.route_capacity = 600;
  EXPECT_TRUE(has(error({{{0, {0, 1, 2}}}}), "above the route capacity of 600"));
  instance.depots[0].capacity = 600;
  EXPECT_TRUE(has(error({{{0, {0}}, {0, {1}}, {0, {2}}}}), "above its capacity of 600"));
}

TEST(Feasibility, AnImpossibleInstanceIsRefusedWithItsReason) {
  Instance instance = sample_instance("5x10");
  instance.model.budget = 632;
  EXPECT_TRUE(
      has(error_of([&] { solve(instance, {}); }),
          "the budget, 632, is below the opening cost of the cheapest depot, 'D3' at 632.06"));
  instance.model.budget = 632.06;
  instance.model.route_capacity = 580;
  EXPECT_TRUE(has(error_of([&] { solve(instance, {}); }),
                  "'R3', 582.44, is above the route capacity of 580"));
}

TEST(LongSums, AgreeWithTheRecurrence) {
  for (const std::size_t terms : {30U, 120U, 200U}) {
    for (const double probability : {0.5, 0.3, 1e-2, 1e-6, 1e-12, 1e-20}) {
      const std::optional<double> level = LongSum(terms).exceeded_with(probability);
      if (terms < most_terms_summed_exactly && probability < 1e-2) continue;
      const double exact = StandardDemand(terms).exceeded_with(probability);
      const double tolerance = terms < 100 ? 1e-9 : 1e-12;
      EXPECT_NEAR(level.value(), exact, tolerance * (1 + exact)) << terms << ' ' << probability;
      EXPECT_TRUE(close(LongSum(terms).shortage(exact).value(),
                        StandardDemand(terms).shortage(exact), tolerance));
    }
  }
  // Far out in the tail the recurrence takes over, and the two must meet.
  const StandardDemand many(201);
  const double border = std::sqrt(201 / 12.0 * std::sqrt(40 * 201));
  EXPECT_TRUE(close(many.shortage(border - 1e-11), many.shortage(border + 1e-11), 1e-9));
  // The first correction to the normal quantile is -(z^3 - 3z) / (20 n).
  EXPECT_NEAR(StandardDemand(48'000).exceeded_with(0.02275013194817921) / std::sqrt(4000),
              2 - 2 / 960e3, 1e-9);
}

}  // namespace
}  // namespace clrip::test
