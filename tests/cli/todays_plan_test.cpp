#include "engine/files/documents/json.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/workbooks.hpp"

// Pricing a plan as it stands, growth and missing roads, through the program.

namespace clrip::test {
namespace {

/// Worked by hand: A, =B and C lie 3, 4 and 5 along a line from D. A van costs 1 a kilometre, and a
/// truck 2.
class TodaysPlan : public testing::Test {
 protected:
  [[nodiscard]] Finished check(const std::string& file, const std::string& plan,
                               const std::vector<std::string>& options = {}) const {
    std::vector<std::string> words = {"check", instance, scratch.write(file, plan)};
    words.insert(words.end(), options.begin(), options.end());
    return clrip(words);
  }

  Scratch scratch;
  std::string instance = scratch.write("i.yaml", R"(
depots: [{id: D, x: 0, y: 0, opening_cost: 100, capacity: 20}, {id: E, x: 9, y: 0, opening_cost: 500}]
retailers: [{id: A, x: 3, y: 0, demand: 4}, {id: =B, x: 4, y: 0, demand: 5}, {id: C, x: 5, y: 0, demand: 6}]
model:
  objective: distance
  dispatch_cost: 0
  fleet: {van: {route_capacity: 9, max_route_length: 9}, truck: {route_capacity: 15, distance_cost: 2}})");
};

TEST_F(TodaysPlan, IsPricedWithItsVehiclesFromAnyFile) {
  const std::string table =
      "route,depot,vehicle,stop,retailer\n7,D,truck,2,'=B\n9,D,,1,C\n7,,,1,A\nTotal,,,,\n";
  for (const auto& [file, plan] : std::map<std::string, std::string>{
           {"p.json",
            R"({"routes": [{"route": 7, "depot": "D", "vehicle": "truck", "retailers": ["A", "=B"]},
                                     {"depot": "D", "retailers": ["C"]}]})"},
           {"p.csv", table},
           {"q.csv", replace_all(table, "7,,", "７.0,,")},
           {"p.txt",
            "\ufeffOur plan\r\n" + replace_all(replace_all(table, ",", ";"), "\n", "\r\n")},
           {"p.xlsx", workbook_of({{"Notes", rows_of("Draft")}, {"Plan", rows_of(table)}})}}) {
    const Finished checked = check(file, plan);
    EXPECT_EQ(checked.exit, 0) << checked.err;
    EXPECT_TRUE(has(checked.out, "feasible, total cost 136.0"));
    EXPECT_TRUE(has(checked.out, "route 7: 'van' in place of 'truck' saves 8.00"));
  }
  EXPECT_TRUE(has(check("p.csv", table + "9,E,,2,A\n").err,
                  "p.csv:6: depot: route 9 has 'E' here, but 'D' on line 3"));
  ASSERT_EQ(clrip({"solve", instance, "--routes", scratch / "best.csv"}).exit, 0);
  EXPECT_EQ(clrip({"check", instance, scratch / "best.csv"}).out,
            "feasible, total cost 120.000000\n");
}

TEST_F(TodaysPlan, ItsChangesAreWholeWhateverWasWrongWithIt) {
  // The best plan is one truck for all three, at 120.
  const auto changes = [&](const std::string& stops, const char* model) {
    return replace_all(clrip({"solve", instance, "--set", model, "--start",
                              scratch.write("p.csv", "route,depot,vehicle,retailer\n" + stops)})
                           .out,
                       "\n  ", " ");
  };
  const std::string one_route = "1,D,truck,A\n1,D,truck,=B\n1,D,truck,C\n";
  const std::string by_van =
      changes(one_route, "fleet.van={route_capacity: 15, max_route_length: 10}");
  for (const char* words :
       {"was truck", "keeps 0 of 1 route", "route 1 from 'truck' to 'van'", "saves 10.00"})
    EXPECT_TRUE(has(by_van, words));

  const std::string repaired = changes("1,D,van,A\n1,D,van,=B\n1,D,van,C\n", "dispatch_cost=0");
  EXPECT_TRUE(has(repaired, "As it stands it costs 110.00, so this plan is 10.00 dearer"));

  const std::string gone =
      changes(one_route + "1,D,truck,Elm\n2,Old,van,Fir\n3,D,van,Oak\n", "dispatch_cost=0");
  for (const char* words :
       {"'Elm', 'Fir' and 'Oak'", "Closes 'Old'", "keeps 0 of 3 routes", "'van' from 2 to 0"})
    EXPECT_TRUE(has(gone, words));
}

TEST_F(TodaysPlan, GetsEveryFaultAndStillItsCost) {
  const Finished checked = check(
      "p.csv", "route,depot,vehicle,retailer\n1,D,van,=B\n1,D,van,C\n1,D,van,Gone\n2,E,bike,C\n",
      {"--set", "demand_scale=2", "--set", "force_closed=D", "--set", "budget=550"});
  EXPECT_EQ(checked.exit, 1);
  for (const char* fault :
       {"p.csv:4: the instance has no retailer 'Gone'",
        "p.csv:5: the instance has no vehicle 'bike'", "retailer 'A' is not served",
        "retailer 'C' is served 2 times",
        "route 1 with 'van' has a demand of 22, above the route capacity of 9 by 13",
        "route 1 with 'van' has a length of 10, above the max_route_length of 9 by 1",
        "depot 'D' serves 22, above its capacity of 20 by 2",
        "'D' has a route, but is in force_closed", "above the budget of 550 by 50"})
    EXPECT_TRUE(has(checked.err, fault));
  EXPECT_EQ(checked.out, "9 faults; as it stands, total cost 626.000000\n");
}

TEST(Growth, GivesWhatLargerDemandsGiveAndCanBeAnAxis) {
  const Scratch scratch;
  const auto network = [](const char* demand, const char* model) {
    return std::string(
               "depots: [{id: D, x: 0, y: 0, opening_cost: 9}]\nretailers: [{id: A, x: 3, y: 4, "
               "demand: ") +
           demand + "}]\nmodel: {" + model + "}";
  };
  scratch.write("small.yaml",
                network("400", "demand_scale: 3, lead_time_demand: {min: 2, max: 10}"));
  const auto cost_by_hand = [&](const char* demand, const char* model) {
    const Finished solved =
        clrip({"solve", scratch.write("by-hand.yaml", network(demand, model)), "-o", "-"});
    return parse_json(solved.out, {}).at("total_cost").number();
  };
  const std::string spec = scratch.write(
      "s.yaml", "instances: {files: small.yaml}\nalgorithms: hm\nmodel: {demand_scale: [1, 1.5]}");
  ASSERT_EQ(clrip({"run", spec, "--out", scratch / "out"}).exit, 0);
  std::map<std::string, double> costs;
  for (const Row& row : parse_csv(clrip({"export", scratch / "out"}).out))
    costs[row.at("demand_scale")] = std::stod(row.at("cost"));
  EXPECT_EQ(costs.at("1"), cost_by_hand("400", "lead_time_demand: {min: 2, max: 10}"));
  EXPECT_EQ(costs.at("1.5"), cost_by_hand("600", "lead_time_demand: {min: 3, max: 15}"));
  EXPECT_EQ(cost_by_hand("400", "demand_scale: 1.5"),
            cost_by_hand("600", "lead_time_demand: {max: 15}"));
}

TEST(MissingRoads, AreAvoidedStoredAndToldFromPlaceholders) {
  const Scratch scratch;
  const std::string instance = scratch.write("i.yaml", R"(
depots: [{id: D, opening_cost: 0}]
retailers: [{id: A, demand: 1}, {id: B, demand: 1}]
distances: roads.csv
model: {objective: distance, dispatch_cost: 0})");
  const auto with_roads = [&](const std::string& back, const std::string& out) {
    scratch.write("roads.csv", "km,D,A,B\nD,,1," + out + "\nA,1,,20\nB," + back + ",none,\n");
    return clrip({"solve", instance, "-o", scratch / "p.json"});
  };
  EXPECT_TRUE(has(join(words_of(with_roads("999999", "inf").err), " "),
                  "from 'B' to 'D', whose distance of 999999 looks like a placeholder"));
  EXPECT_TRUE(has(with_roads("None", "1").err, "no road leads from retailer 'B' to a depot"));
  EXPECT_FALSE(has(with_roads("7", "inf").err, "Warning"));
  EXPECT_EQ(parse_json(read_text(scratch / "p.json"), {}).at("total_cost").number(), 28);
  EXPECT_TRUE(has(clrip({"check", instance, scratch.write("p.sol", "Route #1: 2 1")}).err,
                  "route 1 goes from 'B' to 'A', where there is no road"));
  EXPECT_TRUE(
      has(clrip({"solve", instance, "--algorithm", "hm"}).err, "does not support missing roads"));
  const std::string spec =
      scratch.write("s.yaml", "instances: {files: i.yaml}\nalgorithms: [lns, exact]");
  ASSERT_EQ(clrip({"run", spec, "--out", scratch / "out"}).exit, 0);
  EXPECT_EQ(
      parse_csv(clrip({"export", scratch / "out", "--table", "routes"}).out).at(1).at("length"),
      "28");
}

}  // namespace
}  // namespace clrip::test
