#include <cmath>

#include "engine/files/documents/yaml.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/model/formula.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/reference_terms.hpp"
#include "engine/model/term_floors.hpp"
#include "engine/support/text.hpp"
#include "experiments/external/instance_json.hpp"
#include "tests/support/random_terms.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

double value_at(const std::string& formula, double x = 3) {
  return Calculator(parse_formula(formula), [&](const std::string&) { return &x; }, {}).value();
}

TEST(Formulas, FollowTheUsualRulesOfArithmetic) {
  const std::vector<std::pair<std::string, double>> cases = {{"1 + 2 * x", 7},
                                                             {"2 ^ x ^ 2", 512},
                                                             {"-x ^ 2", -9},
                                                             {"2 ^ -1", 0.5},
                                                             {"(-2) ^ x", -8},
                                                             {"12 / x / 2", 2},
                                                             {"10 - x - 2", 5},
                                                             {"x--1", 4},
                                                             {"2*-x", -6},
                                                             {"+x", 3},
                                                             {"1e2+x", 103},
                                                             {"1E-1 * .5", 0.05},
                                                             {"x > 2 ? 10 : 20", 10},
                                                             {"x<2?1:x<4?2:3", 2},
                                                             {"(x>=3)+(x<=2)+(x==3)+(x!=3)", 2},
                                                             {"x<-1", 0},
                                                             {"min(5, x, 4)+max(x)", 6},
                                                             {"sqrt (x\n+ 1)", 2},
                                                             {"abs(1 - x)", 2},
                                                             {"0 ^ 0 + 0 ^ 1.5", 1},
                                                             {"log(1) + exp(0)", 1},
                                                             {"0.1 + 0.2 > 0.3", 0},
                                                             {"0.3 - (0.1 + 0.2)", 0},
                                                             {"1 + 1e-9 > 1", 1},
                                                             {"exp(-1e9)", 0},
                                                             {"1 / 0 > 1e300", 1},
                                                             {"1 + (x > 2 ? 1 : 2) * 2", 3}};
  for (const auto& [formula, value] : cases) EXPECT_EQ(value_at(formula), value) << formula;
  for (const char* formula : {"sqrt(-x)", "log(-x)", "(-x) ^ 0.3", "max(0, sqrt(-x))"})
    EXPECT_TRUE(std::isnan(value_at(formula))) << formula;
}

TEST(Formulas, TheirFunctionsAgreeWithTheStandardOnesAtAnyMagnitude) {
  for (const double x : {1e-310, 1e-30, 0.001, 0.9, 2.0, 777.0, 1e30}) {
    EXPECT_TRUE(close(value_at("log(x)", x), std::log(x), 1e-11)) << x;
    EXPECT_TRUE(close(value_at("x ^ 0.7", x), std::pow(x, 0.7), 1e-11)) << x;
    EXPECT_TRUE(close(value_at("exp(-min(x, 600))", x), std::exp(-std::min(x, 600.0)), 1e-11)) << x;
  }
}

TEST(Formulas, AFaultIsNamedWithItsPlace) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"2 * (x + 1", "not closed at character 5"},
      {"x + 1)", "')' at character 6"},
      {"x = 1", "character 3 of 'x = 1'; a comparison"},
      {"x ** 2", "a power is written ^"},
      {"0,5 * x", "character 2 of '0,5 * x'; the decimal sign"},
      {"2x", "'2x' is not a number"},
      {"2 * x  length", "operator is missing at character 8"},
      {"2 sum(x)", "operator is missing at character 3"},
      {"x * / 2", "at character 5"},
      {"sum(x * / 2)", "at character 9"},
      {"x +", "ends too early"},
      {"sqr(x)", "did you mean 'sqrt'?"},
      {"sum(sum(x))", "a sum inside a sum at character 5"},
      {"min(x ? 1, 2 : 3)", "'?' without its ':' at character 7"},
      {"x × 2", "unexpected character at character 3"},
      {"max()", "empty brackets"},
      {"\"ls\"", "unexpected character"},
      {std::string(33, '(') + '1' + std::string(33, ')'), "32 nested brackets"},
      {std::string(1001, '1'), "1000 characters"}};
  for (const auto& [formula, words] : cases)
    EXPECT_TRUE(has(error_of([&text = formula] { parse_formula(text); }), words)) << formula;
}

/// Any formula over these names, which need not give an amount.
std::string random_formula(Random& random, const std::vector<std::string>& names, int depth) {
  if (depth == 0 || random.chance(0.2))
    return random.chance(0.3) ? std::to_string(random.below(4)) : names[random.below(names.size())];
  static const std::vector<std::string> forms = {
      "A + B",  "A + B",   "A * B",  "A * B",     "A * B",     "A - B",        "A / B",
      "A ^ 2",  "sqrt(A)", "abs(A)", "min(A, B)", "max(A, B)", "log(1 + A)",   "A > B",
      "A <= B", "-A",      "A ^ -1", "A ^ 3",     "A == B",    "exp(A / 1e3)", "A > 9 ? B : 1"};
  std::string formula = '(' + forms[random.below(forms.size())] + ')';
  for (const char* hole : {"A", "B"})
    formula = replace_all(formula, hole, random_formula(random, names, depth - 1));
  return formula;
}

TEST(Formulas, WhatExactConcludesFromAnyFormulaHoldsOnRealRoutes) {
  Random random(1);
  int with_floor = 0;
  int rising = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    Instance instance = random_instance(random, 1, 5);
    if (trial % 3 == 0) make_classical(random, instance);
    const bool is_route = trial % 4 != 0;
    std::vector<std::string> names = {"demand", "stops", "sum(demand ^ 2)", "sum(x - 100)"};
    if (is_route) names.insert(names.end(), {"length", "length", "trips", "trips", "quantity"});
    instance.model.terms = {{"t", is_route ? Term::Scope::route : Term::Scope::depot,
                             random_formula(random, names, 3)}};
    const TermFloors floors(instance);
    const Model relaxed = floors.relaxed(std::vector{1.0}).model;
    const ReferenceTerms reference(instance);
    for (const Route& route : random_routes(random, instance).routes) try {
        PricedRoute priced = price_route(instance.model, summarise(instance, route));
        if (priced.demand > instance.model.route_capacity) continue;
        reference.add_to(priced, route);
        const double amount = priced.terms[0] + reference.amounts_at(0, route.retailers)[0];
        const double trips = priced.order_quantity > 0 ? priced.demand / priced.order_quantity : 1;
        double floor =
            trips * (relaxed.dispatch_cost - instance.model.dispatch_cost +
                     (relaxed.distance_cost - instance.model.distance_cost) * priced.length);
        for (const std::size_t stop : route.retailers)
          floor += floors.share(0, 0, floors.served_by(stop));
        ASSERT_LE(floor, amount + 1e-9 * (1 + amount)) << instance.model.terms[0].formula;
        with_floor += floor > 0 ? 1 : 0;
        if (!is_route && floors.partly_counted().empty()) {
          ASSERT_NEAR(floor, amount, 1e-9 * (1 + amount)) << instance.model.terms[0].formula;
        }
        if (!is_route || !floors.rise_with_length(true)) continue;
        priced.length *= 1.5;
        reference.add_to(priced, route);
        ASSERT_GE(priced.terms[0], amount * (1 - 1e-9)) << instance.model.terms[0].formula;
        rising += priced.terms[0] > amount ? 1 : 0;
      } catch (const BadAmount&) {
        continue;
      }
  }
  EXPECT_GT(with_floor, 300);
  EXPECT_GT(rising, 100);
}

TEST(Formulas, AnInstanceWithTermsReadsBackFromItsYamlAndItsJson) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    InstanceWithTerms given = tiny_instance_with_terms(random);
    given.instance.model.terms[0].name =
        std::array{"demand", "name", "a: \"b\"", "탄소"}.at(seed % 4);
    const std::string text = instance_to_yaml(given.instance);
    EXPECT_EQ(instance_to_yaml(instance_from(parse_own_yaml(text, {}))), text);
    if (given.instance.distances) continue;
    EXPECT_EQ(instance_to_yaml(instance_from(parse_own_yaml(instance_to_json(given.instance), {}))),
              text);
  }
}

}  // namespace
}  // namespace clrip::test
