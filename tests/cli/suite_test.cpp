#include "engine/files/solution_file.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/spec/plan.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

// Named instances, their best-known costs, and the benchmark set that is made of them.

namespace clrip::test {
namespace {

Plan plan_with(const std::string& keys) {
  return make_plan({"named.yaml", "algorithms: [hm]\n" + keys});
}

std::vector<std::string> names_in(const Plan& plan) {
  std::vector<std::string> names;
  for (const Case& one : plan.study.cases) names.push_back(one.name);
  return names;
}

TEST(NamedInstances, NoTwoShareAName) {
  using Texts = std::vector<std::string>;
  EXPECT_EQ(names_in(plan_with("instances: [generate: {name: town, retailers: 5, count: 2}]")),
            (Texts{"town", "town-2"}));
  EXPECT_EQ(names_in(plan_with("instances: [generate: {retailers: 5, demand.max: [600, 700]}]")),
            (Texts{"10x5-s1-1", "10x5-s1-1 (demand.max=700)"}));
  EXPECT_EQ(names_in(plan_with("instances: [generate: {name: a, retailers: [5, 6]}]\n"
                               "model: {budget: [2000, 3000]}")),
            (Texts{"a", "a", "a (retailers=6)", "a (retailers=6)"}));
  const Scratch scratch;
  clrip({"generate", "--retailers", "5", "-o", scratch / "same.yaml"});
  EXPECT_EQ(names_in(plan_with("instances: [generate: {retailers: 5}, files: '" +
                               scratch / "same.yaml" + "']")),
            (Texts{"10x5-s1-1 (2)", "10x5-s1-1"}));
}

TEST(NamedInstances, HaveTheirOwnModelUnderTheSpecs) {
  const Plan plan = plan_with(R"(
model: {order_cost: 7, budget_share: 0.5}
instances:
  - {generate: {name: a, retailers: 5}, model: {order_cost: 1, holding_cost: 3, budget: 900}}
  - {generate: {name: b, retailers: 6}, model: {vehicle_capacity: [400, 500]}})");
  ASSERT_EQ(plan.study.cases.size(), 3U);
  EXPECT_EQ(plan.instance_of(0).model.order_cost, 7);
  EXPECT_EQ(plan.instance_of(0).model.holding_cost, 3);
  EXPECT_GT(plan.instance_of(0).model.budget, 3000);
  EXPECT_EQ(plan.instance_of(2).model.holding_cost, 0.5);
  EXPECT_EQ(plan.instance_of(2).model.vehicle_capacity, 500);
  EXPECT_EQ(plan.study.axes, (std::vector<std::string>{"instance", "vehicle_capacity"}));
}

TEST(NamedInstances, TellOfARecordButNotOfRounding) {
  const Scratch scratch;
  const double optimum = cost_of(solve(generated(3, 6), {"exact", 1}));
  const std::string spec = scratch.write("s.yaml", R"(
instances: [generate: {name: a, depots: 3, retailers: 6}]
algorithms: [exact]
best_known: best.csv)");
  const auto run_against = [&](const std::string& cells) {
    scratch.write("best.csv", "instance,best_known,proven_bound,instance_key\na," + cells + '\n');
    const Finished run = clrip({"run", spec, "--out", scratch / "out"});
    return join(words_of(run.out + run.err), " ");
  };
  const auto cents = [](double cost) { return format_number(std::ceil(100 * cost) / 100); };
  EXPECT_EQ(run_against(cents(optimum) + ",,").find("record"), std::string::npos);
  EXPECT_TRUE(has(run_against(cents(1.25 * optimum) + ",1,"),
                  "New record: exact beats the best-known cost of 'a' by 20.0%"));
  EXPECT_TRUE(has(run_against(cents(1.005 * optimum) + ',' + cents(1.004 * optimum) + ','),
                  "less than its proven bound"));
  EXPECT_TRUE(has(run_against("5,6,"), "best.csv:2"));
  EXPECT_TRUE(has(run_against("5,4,0123abc"), "its sites or its model differ"));
}

/// Planning it also holds each instance against its key.
TEST(Suite, HasACheckedPlanAtEachListedCost) {
  const Scratch scratch;
  ASSERT_EQ(clrip({"generate", "--spec", source("configs/suite.yaml"), "-o", scratch / "all"}).exit,
            0);
  const std::vector<Row> listed = parse_csv(read_text(source("configs/suite/best.csv")));
  EXPECT_EQ(listed.size(), 36U);
  for (const Row& row : listed) {
    const std::string& name = row.at("instance");
    EXPECT_EQ(row.at("instance_key").size(), 32U);
    const Instance instance = read_instance(scratch / ("all/" + name + ".yaml"));
    const Solution plan =
        solution_from(parse_solution(read_text(source("configs/suite/" + name + ".json")),
                                     Location(name), instance),
                      instance);
    EXPECT_NEAR(evaluate(instance, plan).cost.total(), std::stod(row.at("best_known")), 0.01)
        << name;
  }
}

}  // namespace
}  // namespace clrip::test
