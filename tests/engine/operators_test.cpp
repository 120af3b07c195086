#include <algorithm>
#include <numeric>
#include <set>

#include "engine/algorithms/eea/eea.hpp"
#include "engine/algorithms/eea/gene_bank.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

using Genome = std::vector<SiteIndex>;

const Operator& built_in(std::string_view parameter, std::string_view name) {
  for (const Operator& entry : built_in_operators()) {
    if (parameter_of(entry) == parameter && entry.name == name) return entry;
  }
  throw std::logic_error("no such operator");
}

/// The built-in crossovers and mutations.
std::span<const Operator> breeding_operators() {
  const std::span<const Operator> all = built_in_operators();
  return {all.begin(), std::ranges::find(all, "local_search", parameter_of)};
}

/// The child of a crossover, or of a mutation of the keeper.
Genome offspring(const Operator& entry, const Instance& instance, const Parents& parents,
                 Random& random) {
  const Distances distances(instance);
  const OperatorContext context{instance, distances};
  Genome child(parents.keeper.begin(), parents.keeper.end());
  std::visit(
      [&](auto kind) {
        if constexpr (std::is_same_v<decltype(kind.call), Crossover>) {
          kind.call(parents, child, random, context);
        } else if constexpr (std::is_same_v<decltype(kind.call), Mutation>) {
          kind.call(child, random, context);
        }
      },
      entry.apply);
  return child;
}

/// What comes of 600 tries. That finds every child of the small genomes below.
std::set<Genome> all_offspring(const Operator& entry, const Instance& instance,
                               const Genome& keeper, const Genome& donor = {}) {
  Random random(1);
  std::set<Genome> children;
  for (int i = 0; i < 600; ++i)
    children.insert(offspring(entry, instance, {keeper, donor, 1, 2}, random));
  return children;
}

double opening_cost_of(const Instance& instance, const Genome& depots) {
  double total = 0;
  for (const SiteIndex depot : std::set(depots.begin(), depots.end()))
    total += instance.depots[depot].opening_cost;
  return total;
}

/// With many births, so that a short run calls each operator hundreds of times.
Outcome run_with(const Algorithm& algorithm, const Instance& instance, const Operator& entry,
                 Settings::Values values = {}) {
  values.insert({{std::string(parameter_of(entry)), entry.name},
                 {"generations", std::int64_t{10}},
                 {"heuristic_rate", 0.0},
                 {"mutation_rate", 0.5}});
  return run_algorithm(algorithm, instance, Settings(all_parameters(algorithm), values), 1,
                       nullptr);
}

Outcome run_further(const Operator& entry, const Instance& instance) {
  return run_with(eea_algorithm({&entry, 1}), instance, entry);
}

TEST(Operators, ThePapersCrossoversMatchExamplesWorkedByHand) {
  Instance instance = generated(4, 7, 1, {"opening_cost.min=10", "opening_cost.max=10"});
  for (std::size_t depot = 0; depot < 4; ++depot)
    instance.depots[depot].at = instance.retailers[depot].at;
  const Distances distances(instance);
  Random random(1);
  EXPECT_EQ(offspring(built_in("order_crossover", "rank_ox"), instance,
                      {Genome{0, 1, 2, 3, 4, 5, 6}, Genome{6, 2, 0, 5, 3, 1, 4}, 2, 4}, random),
            (Genome{0, 5, 2, 3, 1, 4, 6}));

  const Operator& two_point = built_in("depot_crossover", "two_point");
  const Genome keeper = {0, 0, 0, 0, 0, 0, 0};
  const Genome donor = {3, 1, 2, 3, 1, 2, 3};
  EXPECT_EQ(offspring(two_point, instance, {keeper, donor, 2, 4}, random),
            (Genome{3, 1, 0, 0, 1, 2, 3}));
  // Two depots are affordable: 0, and the first that the donor offers. Its genes then run out.
  instance.model.budget = 20;
  const SiteIndex nearest = distances(6, 7) <= distances(6, 8) ? 0 : 1;
  EXPECT_EQ(offspring(two_point, instance, {keeper, donor, 2, 4}, random),
            (Genome{0, 1, 0, 0, 1, 1, nearest}));
}

TEST(Operators, TheOtherOrderCrossoversMatchExamplesWorkedByHand) {
  const Instance instance = generated(1, 9);
  Random random(1);
  const Genome keeper = {0, 1, 2, 3, 4, 5, 6, 7, 8};
  const auto cross = [&](const char* name, const Genome& donor) {
    return offspring(built_in("order_crossover", name), instance, {keeper, donor, 3, 7}, random);
  };
  const Genome donor = {3, 4, 1, 0, 7, 6, 5, 8, 2};
  EXPECT_EQ(cross("ox", donor), (Genome{1, 0, 7, 3, 4, 5, 6, 8, 2}));
  // Outside the cuts, the donor's 3 maps to 0 and its 4 to 7.
  EXPECT_EQ(cross("pmx", donor), (Genome{0, 7, 1, 3, 4, 5, 6, 8, 2}));
  // The donor's 3 maps to 4, which the segment has too, then to 5, and then to 0.
  EXPECT_EQ(cross("pmx", {3, 1, 2, 4, 5, 0, 6, 8, 7}), (Genome{0, 1, 2, 3, 4, 5, 6, 8, 7}));
  // The cycles are the positions {0, 3}, then {1, 2, 4, 7, 8}, then {5, 6}.
  EXPECT_EQ(cross("cycle", donor), (Genome{0, 4, 1, 3, 7, 5, 6, 8, 2}));
  // Position 2, where the parents agree, takes no turn.
  EXPECT_EQ(cross("cycle", {1, 0, 2, 4, 3, 5, 6, 7, 8}), (Genome{0, 1, 2, 4, 3, 5, 6, 7, 8}));
}

TEST(Operators, TheRandomOnesMakeExactlyTheChildrenListedByHand) {
  using Children = std::set<Genome>;
  Instance instance = generated(3, 3);
  // Retailer i lies at depot i, and the middle one is nearer to the first than to the last.
  for (std::size_t i = 0; i < 3; ++i)
    instance.depots[i].at = instance.retailers[i].at = {static_cast<double>(i * i), 0};
  const auto crossed = [&](const char* name) {
    return all_offspring(built_in("depot_crossover", name), instance, {0, 0, 0}, {1, 2, 1});
  };
  EXPECT_EQ(crossed("one_point"), (Children{{0, 2, 1}, {0, 0, 1}}));
  EXPECT_EQ(crossed("group"), (Children{{1, 0, 1}, {0, 2, 0}}));
  EXPECT_EQ(
      crossed("uniform"),
      (Children{
          {0, 0, 0}, {0, 0, 1}, {0, 2, 0}, {0, 2, 1}, {1, 0, 0}, {1, 0, 1}, {1, 2, 0}, {1, 2, 1}}));
  const auto moved = [&](const char* name) {
    return all_offspring(built_in("depot_mutation", name), instance, {2, 2, 0});
  };
  EXPECT_EQ(moved("swap"), (Children{{2, 2, 0}, {0, 2, 2}, {2, 0, 2}}));
  EXPECT_EQ(moved("reassign"),
            (Children{{0, 2, 0}, {1, 2, 0}, {2, 0, 0}, {2, 1, 0}, {2, 2, 1}, {2, 2, 2}}));
  EXPECT_EQ(moved("nearest"), (Children{{0, 2, 0}, {2, 0, 0}, {2, 2, 2}}));
  EXPECT_EQ(moved("relocate"), (Children{{0, 0, 0}, {1, 1, 0}, {2, 2, 1}, {2, 2, 2}}));

  const auto reordered = [&](const char* name) {
    return all_offspring(built_in("order_mutation", name), generated(1, 4), {0, 1, 2, 3});
  };
  const auto neighbours_swapped_and = [](Children others) {
    others.insert({{1, 0, 2, 3}, {0, 2, 1, 3}, {0, 1, 3, 2}});
    return others;
  };
  EXPECT_EQ(reordered("swap"), neighbours_swapped_and({{2, 1, 0, 3}, {0, 3, 2, 1}, {3, 1, 2, 0}}));
  EXPECT_EQ(reordered("inversion"),
            neighbours_swapped_and({{2, 1, 0, 3}, {0, 3, 2, 1}, {3, 2, 1, 0}}));
  EXPECT_EQ(
      reordered("insertion"),
      neighbours_swapped_and(
          {{1, 2, 0, 3}, {2, 0, 1, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 2, 3, 0}, {3, 0, 1, 2}}));
  EXPECT_EQ(all_offspring(built_in("order_mutation", "scramble"), instance, {0, 1, 2}).size(), 6U);
}

TEST(Operators, KeepTheirInvariantsUnderTightBudgets) {
  Random random(4);
  for (int trial = 0; trial < 100; ++trial) {
    const std::size_t length = 3 + random.below(70);
    const std::size_t depots = 1 + random.below(8);
    Instance instance = generated(depots, length, random.below(1000));
    instance.model.budget =
        std::ranges::min(instance.depots, {}, &Depot::opening_cost).opening_cost +
        (trial % 3 == 0 ? 0 : 1800 * random.unit());
    const auto [first, second] = eea::draw_cuts(length, random);
    ASSERT_TRUE(first >= 1 && first < second && second < length);
    for (const Operator& entry : breeding_operators()) {
      SCOPED_TRACE(std::string(parameter_of(entry)) + ' ' + entry.name);
      const bool is_depots = parameter_of(entry).starts_with("depot");
      Genome keeper(length);
      Genome donor(length);
      for (Genome* parent : {&keeper, &donor}) {
        is_depots ? eea::draw_depots(instance, *parent, random) : eea::draw_ranks(*parent, random);
      }
      const Genome child = offspring(entry, instance, {keeper, donor, first, second}, random);
      if (is_depots) {
        ASSERT_LE(opening_cost_of(instance, keeper), instance.model.budget);
        ASSERT_LT(std::ranges::max(child), depots);
      } else {
        ASSERT_TRUE(std::ranges::is_permutation(child, keeper));
      }
      if (entry.summary.starts_with("the paper's") && is_depots) {
        ASSERT_LE(opening_cost_of(instance, child), instance.model.budget);
      }
      if (parameter_of(entry).ends_with("mutation")) continue;
      ASSERT_EQ(offspring(entry, instance, {keeper, keeper, first, second}, random), keeper);
      if (entry.name == "two_point" || entry.name.ends_with("x")) {
        ASSERT_TRUE(std::equal(&keeper[first], &keeper[second], &child[first]));
      } else {
        for (std::size_t i = 0; i < length; ++i)
          ASSERT_TRUE(child[i] == keeper[i] || child[i] == donor[i]);
      }
    }
  }
}

TEST(Operators, EachChangesTheSearchAndKeepsItFeasible) {
  const Instance instance = sample_instance("5x50-budget");
  const std::vector<Instance> tiny = {generated(1, 1), generated(2, 2), generated(1, 3)};
  for (const Algorithm& algorithm : {eea_algorithm(), sea_algorithm(), ga_algorithm()}) {
    std::set<double> costs;
    for (const Operator& entry : breeding_operators()) {
      // A run throws unless its solution is feasible and rightly priced.
      costs.insert(cost_of(run_with(algorithm, instance, entry)));
      for (const Instance& few : tiny)
        run_with(algorithm, few, entry, {{"generations", std::int64_t{1}}});
    }
    // The four defaults are one run.
    EXPECT_EQ(costs.size(), breeding_operators().size() - 3) << algorithm.name;
  }
}

TEST(Operators, ACopyUnderAnotherNameRunsAsTheBuiltInOneDoes) {
  const Instance instance = sample_instance("5x50-budget");
  for (const Operator& entry : breeding_operators()) {
    EXPECT_EQ(run_further({"mine", "", entry.apply}, instance).solution,
              run_with(eea_algorithm(), instance, entry).solution)
        << entry.name;
  }
}

TEST(Operators, AnOrderOperatorSeesTheFormThatItAsksFor) {
  const Instance instance = generated(1, 3, 1, {"demand.max=200"});
  for (const OrderForm form : {OrderForm::visits, OrderForm::ranks}) {
    const Genome genes = form == OrderForm::visits ? Genome{2, 0, 1} : Genome{1, 2, 0};
    const auto overwrite = [&](WritableGenes child, Random&, const OperatorContext&) {
      std::ranges::copy(genes, child.begin());
    };
    const Operator entry = {"fixed", "", OrderMutation{overwrite, form}};
    eea::GeneBank::Options options{.capacity = 8};
    options.operators.at(entry.apply.index()) = &entry;
    const Distances distances(instance);
    const Stop stop;
    Trace trace(stop);
    eea::GeneBank bank({instance, distances}, options, trace);
    eea::Pair pair = bank.adopt({{{0, {0, 1, 2}}}});
    Random random(1);
    bank.mutate<eea::Half::r>(pair.r, random);
    bank.cost(pair.l, pair.r);
    EXPECT_EQ(bank.best().solution, (Solution{{{0, {2, 0, 1}}}}));
  }
}

TEST(Operators, AChildOverTheBudgetGivesWayToItsParent) {
  const Instance instance = sample_instance("5x50-budget");
  const auto open_all = [](WritableGenes child) { std::iota(&child[0], &child[5], SiteIndex{0}); };
  const auto outcome_of = [&](decltype(Operator::apply) apply) {
    const Outcome outcome = run_further({"mine", "", std::move(apply)}, instance);
    return std::pair(outcome.solution, outcome.evaluations);
  };
  EXPECT_EQ(outcome_of(DepotMutation{[&](WritableGenes child, auto&...) { open_all(child); }}),
            outcome_of(DepotMutation{[](WritableGenes, auto&...) {}}));
  EXPECT_EQ(outcome_of(DepotCrossover{[&](auto&, WritableGenes child, auto&...) {
              open_all(child);
            }}).first,
            outcome_of(DepotCrossover{[](auto&, WritableGenes, auto&...) {}}).first);
}

TEST(Operators, EachRunStartsWithTheOperatorsOwnState) {
  const auto in_turn = [next = std::size_t{0}](WritableGenes order, auto&...) mutable {
    std::swap(order[0], order[++next % order.size()]);
  };
  const Operator entry = {"in_turn", "", OrderMutation{in_turn}};
  const Algorithm algorithm = eea_algorithm({&entry, 1});
  const Instance instance = sample_instance("5x30");
  EXPECT_EQ(run_with(algorithm, instance, entry).solution,
            run_with(algorithm, instance, entry).solution);
}

TEST(Operators, AnInvalidChildEndsTheRunAndNamesItsMaker) {
  const auto failure_of = [](decltype(Operator::apply) apply) -> std::string {
    try {
      run_further({"mine", "", std::move(apply)}, generated(5, 30));
    } catch (const std::runtime_error& error) {
      return error.what();
    }
    return "no error";
  };
  EXPECT_EQ(failure_of(DepotMutation{[](WritableGenes child, auto&...) { child.back() = 5; }}),
            "the depot_mutation 'mine' made an invalid genome: it holds 5, but the depots are "
            "numbered from 0 to 4");
  EXPECT_TRUE(has(failure_of(DepotCrossover{[](auto&, auto child, auto&...) { child[0] = 65535; }}),
                  "the depot_crossover 'mine' made an invalid genome: it holds 65535"));
  EXPECT_TRUE(has(failure_of(OrderMutation{[](auto child, auto&...) { child[0] = 30; }}),
                  "the order_mutation 'mine' made an invalid genome: it holds 30, but the retail"));
  EXPECT_EQ(
      failure_of(OrderCrossover{[](auto&, auto child, auto&...) { child[0] = child[1] = 7; }}),
      "the order_crossover 'mine' made an invalid genome: it holds 7 twice, so it is no "
      "permutation");
}

TEST(Operators, AFurtherOneNeedsAFunctionAndAFreeName) {
  const auto refusal = [](const std::vector<Operator>& further) {
    return error_of([&] { ga_algorithm(further); });
  };
  const OrderMutation idle = {[](WritableGenes, auto&...) {}};
  EXPECT_EQ(refusal({{"swap", "", idle}}), "the order_mutation 'swap' exists already");
  EXPECT_TRUE(has(refusal({{"mine", "", idle}, {"mine", "", idle}}), "exists already"));
  EXPECT_TRUE(has(refusal({{"Mine", "", idle}}), "lower case"));
  EXPECT_TRUE(has(refusal({{"", "", idle}}), "needs a name"));
  EXPECT_TRUE(has(refusal({{"mine", "", DepotCrossover{}}}), "has no function"));
  // Another parameter's name is free.
  EXPECT_EQ(refusal({{"uniform", "", idle}}), "no error");
}

}  // namespace
}  // namespace clrip::test
