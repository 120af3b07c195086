#include <iostream>

#include "clrip/depot_rules.hpp"
#include "clrip/depot_terms.hpp"
#include "clrip/pricer.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/rationed_assignment.hpp"
#include "engine/model/side_rows.hpp"
#include "engine/model/terms.hpp"
#include "engine/model/validation.hpp"
#include "engine/solving.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_terms.hpp"
#include "tests/support/testing.hpp"

// The evaluators and the searches under random terms, against an evaluator that knows no formula.

namespace clrip::test {
namespace {

bool is_near(double first, double second) {
  return std::abs(first - second) <= 1e-8 * (1 + std::abs(second));
}

/// By the calls that a plug-in has.
double fast_cost_of(const Instance& instance, const Solution& solution) {
  std::vector<std::vector<std::size_t>> served(instance.depots.size());
  double cost = 0;
  with_pricer(instance.model, [&](const auto& pricer) {
    for (const Route& route : solution.routes) {
      auto load = pricer.load_of(instance.retailers[route.retailers.front()]);
      for (const std::size_t stop : std::span(route.retailers).subspan(1))
        load = load + pricer.load_of(instance.retailers[stop]);
      cost += pricer.cost(load, audit(instance, {{route}}).evaluation.routes[0].length);
      std::ranges::copy(route.retailers, std::back_inserter(served[route.depot]));
    }
  });
  DepotSet used;
  for (std::size_t depot = 0; depot < served.size(); ++depot) {
    cost += DepotTerms(instance).cost(depot, served[depot]);
    if (!served[depot].empty()) used.push_back(depot);
  }
  return cost + DepotRules(instance).opening_cost(used);
}

std::optional<Outcome> solved_or_nothing(const Instance& instance,
                                         const SolveOptions& options) try {
  return solve(instance, options);
} catch (const SearchGaveUp&) {
  return std::nullopt;
}

/// CLRIP_TERM_CASES makes the series longer, and gives lns its default effort.
class TinyTerms : public testing::Test {
 protected:
  static constexpr std::size_t short_series = 60;
  const std::size_t first_ = number_from_environment("CLRIP_FIRST_TERM_CASE", 0);
  const std::size_t cases_ = number_from_environment("CLRIP_TERM_CASES", short_series);
};

TEST_F(TinyTerms, BothEvaluatorsPriceAndJudgeAnyPlanAsTheSeparateOneDoes) {
  std::size_t feasible = 0;
  for (std::size_t seed = first_; seed < first_ + cases_; ++seed) {
    Random random(seed);
    const InstanceWithTerms given = tiny_instance_with_terms(random);
    for (int plan = 0; plan < 8; ++plan) {
      const Solution solution = random_routes(random, given.instance);
      const auto [cost, totals] = price_with_terms(given, solution);
      const Audit found = audit(given.instance, solution);
      ASSERT_EQ(found.breaches.empty(), cost < unlimited) << seed;
      if (cost == unlimited) continue;
      ++feasible;
      ASSERT_PRED2(is_near, found.evaluation.cost.total(), cost) << seed;
      if (vehicles_compete(given.instance)) continue;
      ASSERT_PRED2(is_near, fast_cost_of(given.instance, solution), cost) << seed;
      // Types that cost the same may differ in a term without a price.
      if (given.instance.model.fleet.size() < 2) {
        ASSERT_TRUE(std::ranges::equal(found.evaluation.terms, totals, is_near)) << seed;
      }
    }
  }
  std::cout << feasible << " feasible plans of " << 8 * cases_ << '\n';
  EXPECT_GT(feasible, cases_);
}

TEST_F(TinyTerms, LnsFindsTheOptimumAndExactNeverClaimsMoreThanIsTrue) {
  std::size_t feasible = 0;
  std::size_t optimal = 0;
  std::size_t proven = 0;
  for (std::size_t seed = first_; seed < first_ + cases_; ++seed) {
    Random random(seed);
    const InstanceWithTerms given = tiny_instance_with_terms(random);
    const Instance& instance = given.instance;
    SCOPED_TRACE(testing::Message() << "seed " << seed << '\n' << instance_to_yaml(instance));
    if (cases_ == 1) std::cerr << instance_to_yaml(instance);
    const double optimum = optimum_with_terms(given);
    const SolveOptions exact{"exact", 1, {{"start_effort", seed % 2 == 0 ? "0" : "150"}}};
    if (optimum == unlimited) {
      if (!find_flaw(instance)) {
        EXPECT_THROW(solve(find_algorithm("exact", {}), instance, {.explains = false}),
                     NoSolutionExists);
      }
      continue;
    }
    ++feasible;
    const Outcome bounded = solve(instance, exact);
    EXPECT_LE(bounded.lower_bound.value_or(unlimited), optimum + 1e-8 * std::abs(optimum));
    EXPECT_PRED2(is_near, cost_of(bounded), price_with_terms(given, bounded.solution).first);
    proven += bounded.optimal ? 1 : 0;
    if (!bounded.optimal) std::cout << "seed " << seed << ": no proof" << std::endl;

    SolveOptions lns;
    if (cases_ == short_series) lns.parameters = {{"iterations", "8000"}};
    const std::optional<Outcome> found = solved_or_nothing(instance, lns);
    EXPECT_TRUE(found);
    if (!found) continue;
    EXPECT_PRED2(is_near, cost_of(*found), price_with_terms(given, found->solution).first);
    if (is_near(cost_of(*found), optimum)) {
      ++optimal;
    } else {
      std::cout << "seed " << seed << ": lns has " << cost_of(*found) << " for " << optimum
                << std::endl;
    }
  }
  std::cout << feasible << " feasible of " << cases_ << "; lns optimal in " << optimal
            << "; proven " << proven << '\n';
  EXPECT_GT(2 * feasible, cases_);
  EXPECT_GE(100 * optimal, 99 * feasible);
  EXPECT_EQ(proven, feasible);
}

TEST(TermSearches, ThePapersAlgorithmsAvoidADepotThatOnlyItsTermMakesDear) {
  const Instance plain = generated(4, 16, 3);
  for (const char* name : {"hm", "eea", "sea", "ga", "lns"}) {
    SolveOptions options{name};
    if (name == std::string("lns")) {
      options.parameters = {{"iterations", "3000"}};
    } else {
      options.parameters = {{name == std::string("hm") ? "restarts" : "generations", "40"}};
    }
    const Outcome before = solve(plain, options);
    const std::size_t dear = before.evaluation.open_depots.front();
    Instance instance = plain;
    for (Depot& depot : instance.depots) depot.numbers["unit_cost"] = 0;
    instance.depots[dear].numbers["unit_cost"] = 100;
    instance.model.terms = {{"handling", Term::Scope::depot, "unit_cost * demand"},
                            {"carbon", Term::Scope::route, "length * trips", 0.5}};
    const Outcome after = solve(instance, options);
    EXPECT_EQ(after.evaluation.terms[0], 0) << name;
    EXPECT_PRED2(is_near, after.evaluation.cost.terms, 0.5 * after.evaluation.terms[1]) << name;

    instance.model.terms[0].price = instance.model.terms[1].price = 0;
    if (name != std::string("lns")) {
      EXPECT_EQ(solve(instance, options).solution, before.solution) << name;
    }
  }
}

TEST(TermSearches, AnAlgorithmThatCannotKeepALimitRefusesIt) {
  Instance instance = generated(3, 10);
  instance.model.terms = {{"age", Term::Scope::route, "quantity / demand", 0, 0.4}};
  for (const char* name : {"hm", "eea", "sea", "ga"})
    EXPECT_NE(error_of([&] { solve(instance, {name}); }).find("max_each"), std::string::npos);
  // One that was written before there were terms sets neither flag.
  instance.model.terms[0].max_each = unlimited;
  EXPECT_TRUE(
      has(find_unsupported({.name = "old"}, instance).value_or(""), "does not support terms"));
}

TEST(TermSearches, ABadAmountFailsTheRunAndNamesTheTermAndTheRoute) {
  Instance instance = generated(2, 6);
  instance.model.terms = {{"odd", Term::Scope::route, "log(stops - 1)"}};
  for (const char* name : {"lns", "exact", "eea"}) {
    EXPECT_EQ(error_of([&] { solve(instance, {name}); }),
              "the term 'odd' is -inf for the route from 'D1' to 'R1'; an amount must be from 0 to "
              "1e100");
  }
  instance.model.terms = {{"odd", Term::Scope::depot, "stops > 2 ? -1 : 1"}};
  EXPECT_TRUE(error_of([&] { solve(instance, {}); }).starts_with("the term 'odd' is -1 for depot"));
}

TEST(TermSearches, TheSameSeedGivesTheSamePlanOnAnyNumberOfThreads) {
  Instance instance = generated(5, 30);
  instance.model.terms = {{"carbon", Term::Scope::route, "length ^ 1.1 * trips", 0.3, 9000},
                          {"pooling", Term::Scope::depot, "sqrt(sum(demand^2))", 0.5}};
  const auto with = [&](const char* threads) {
    return solve(instance, {"lns", 1, {{"iterations", "4000"}, {"threads", threads}}}).solution;
  };
  EXPECT_EQ(with("1"), with("3"));
}

double cheapest_within(std::span<const double> costs, std::vector<std::size_t>& free,
                       std::vector<Ration>& rations, std::size_t route = 0) {
  const auto is_broken = [](const Ration& one) { return one.limit < 0; };
  if (std::ranges::any_of(rations, is_broken)) return unlimited;
  if (route * free.size() == costs.size()) return 0;
  double least = unlimited;
  for (std::size_t type = 0; type < free.size(); ++type) {
    const std::size_t place = route * free.size() + type;
    if (free[type] == 0) continue;
    --free[type];
    for (Ration& one : rations) one.limit -= one.amounts[place];
    least = std::min(least, costs[place] + cheapest_within(costs, free, rations, route + 1));
    for (Ration& one : rations) one.limit += one.amounts[place];
    ++free[type];
  }
  return least;
}

TEST(TermSearches, TheVehiclesAreTheCheapestThatKeepToTheTotals) {
  Random random(1);
  int binding = 0;
  for (int trial = 0; trial < 400; ++trial) {
    std::vector<std::size_t> counts(2 + random.below(2));
    for (std::size_t& count : counts) count = random.chance(0.6) ? any_number : 2 + random.below(3);
    const std::size_t routes = 1 + random.below(6);
    std::vector<double> costs(counts.size() * routes);
    for (double& cost : costs)
      cost = random.chance(0.1) ? unlimited : static_cast<double>(random.below(12));
    std::vector<Ration> rations(1 + random.below(2));
    for (Ration& one : rations) {
      for (std::size_t i = 0; i < costs.size(); ++i)
        one.amounts.push_back(static_cast<double>(random.below(10)));
      one.limit = static_cast<double>(routes * (3 + random.below(3)));
    }
    const double least = cheapest_within(costs, counts, rations);
    if (least == unlimited) continue;
    const RationedAssignment found = assign_within(costs, counts, rations);
    double cost = 0;
    for (std::size_t route = 0; route < routes; ++route) {
      const std::size_t place = route * counts.size() + found.types[route].value_or(costs.size());
      cost += costs.at(place);
      for (Ration& one : rations) one.limit -= one.amounts[place];
    }
    ASSERT_EQ(cost, least) << trial;
    ASSERT_GE(std::ranges::min(rations, {}, &Ration::limit).limit, 0) << trial;
    ASSERT_TRUE(found.is_least);
    binding += found.types != assign_within(costs, counts, {}).types ? 1 : 0;
  }
  EXPECT_GT(binding, 80);
}

}  // namespace
}  // namespace clrip::test
