#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

// The vehicles owned, and why there is no solution, through the program.

namespace clrip::test {
namespace {

/// Worked by hand: A, B and C lie 3, 4 and 5 from D, and each needs a route of its own. A van costs
/// 1 a kilometre and a truck 2, so the one van should go to C: 10 + 2 * (6 + 8) = 38.
class Counts : public testing::Test {
 protected:
  [[nodiscard]] Finished with(std::vector<std::string> words,
                              const std::vector<std::string>& settings) const {
    words.insert(words.begin() + 1, instance);
    for (const std::string& setting : settings) words.insert(words.end(), {"--set", setting});
    return clrip(words);
  }

  [[nodiscard]] std::string plan(const std::string& a, const std::string& b,
                                 const std::string& c) const {
    return scratch.write("p.csv", "route,depot,vehicle,retailer\n1,D," + a + ",A\n2,D," + b +
                                      ",B\n3,D," + c + ",C\n");
  }

  Scratch scratch;
  std::string instance = scratch.write("i.yaml", R"(
depots: [{id: D, x: 0, y: 0, opening_cost: 0}]
retailers: [{id: A, x: 3, y: 0, demand: 6}, {id: B, x: 4, y: 0, demand: 6}, {id: C, x: 5, y: 0, demand: 6}]
model:
  objective: distance
  dispatch_cost: 0
  route_capacity: 10
  fleet: {van: {count: 1}, truck: {distance_cost: 2, count: 2}})");
};

TEST_F(Counts, CheckGivesUnnamedRoutesTheCheapestVehiclesThatAreLeft) {
  EXPECT_EQ(with({"check", plan("", "", "")}, {}).out, "feasible, total cost 38.000000\n");
  const std::string named = with({"check", plan("van", "", "")}, {}).out;
  EXPECT_TRUE(has(named, "total cost 42.0"));
  EXPECT_TRUE(has(named, "it would cost 38.00, which saves 4.00"));
  EXPECT_TRUE(has(named, "route 1: 'truck' in place of 'van' adds 6.00"));
  EXPECT_TRUE(has(named, "route 3: 'van' in place of 'truck' saves 10.00"));
}

TEST_F(Counts, CheckNamesEachCountThatIsBrokenEvenIfNoPlanCouldKeepToIt) {
  const Finished named = with({"check", plan("van", "van", "van")}, {"max_routes=1"});
  EXPECT_EQ(named.exit, 1);
  EXPECT_TRUE(has(named.err, "'van' drives 3 routes, above the count of 1 by 2"));
  EXPECT_TRUE(has(named.err, "the plan has 3 routes, above the max_routes of 1 by 2"));
  EXPECT_TRUE(has(named.out, "as it stands, total cost 24.0"));
  EXPECT_TRUE(has(with({"check", plan("", "", "")}, {"fleet.truck.count=1"}).err,
                  "route 3 has no vehicle"));
}

TEST_F(Counts, ADepotsMaxRoutesComesFromItsTable) {
  const std::string depots =
      scratch.write("d.csv", "id;x;y;opening cost;Max routes\r\nD;0;0;0;2\r\nE;5;1;100;\r\n");
  EXPECT_TRUE(has(with({"check", plan("", "", ""), "--depots", depots}, {}).err,
                  "depot 'D' has 3 routes, above the max_routes of 2 by 1"));
  EXPECT_TRUE(has(with({"solve", "--depots", depots}, {}).out, "1 of 2 depots open, 3 routes"));
  EXPECT_TRUE(has(with({"solve", "--depots",
                        scratch.write("e.csv", "id,x,y,opening_cost,max_routes\nD,0,0,0,2.5\n")},
                       {})
                      .err,
                  "e.csv:2: max_routes: expected a whole number"));
}

TEST_F(Counts, WithoutASolutionTheConflictAndTheLeastChangesAreNamed) {
  const Finished proven =
      with({"solve", "--algorithm", "exact"}, {"fleet.truck.count=1", "budget=7"});
  EXPECT_EQ(proven.exit, 1);
  EXPECT_TRUE(has(proven.err, "no solution exists"));
  EXPECT_TRUE(has(proven.err,
                  "No solution keeps to the count of 1 for 'van', the count of 1 for 'truck' and "
                  "the route_capacity of 10 together."));
  EXPECT_TRUE(
      has(proven.err,
          "enough: a count of 2 for 'van'; a count of 2 for 'truck'; a route_capacity of 12."));

  const Finished plain = with({"solve"}, {"max_route_length=8.5"});
  EXPECT_EQ(plain.exit, 2);
  EXPECT_TRUE(has(plain.err, "No solution keeps to the max_route_length of 8.5.\n"));
  EXPECT_TRUE(has(plain.err, "This would be enough: a max_route_length of 10."));
  EXPECT_TRUE(has(with({"solve"}, {"max_routes=2"}).err, "enough: a max_routes of 3;"));
}

/// The same network, with C a little off the line.
const std::string fleet_file =
    "NAME: f\nTYPE: HFVRP\nDIMENSION: 4\nVEHICLES: 4\nEDGE_WEIGHT_TYPE: "
    "EUC_2D\nNODE_COORD_SECTION\n"
    "1 0 0\n2 3 0\n3 4 0\n4 5 1\nDEMAND_SECTION\n1 0\n2 6\n3 6\n4 6\n"
    "CAPACITY_SECTION\n1 10\n2 10\n3 10\n4 10\nVEHICLES_FIXED_COST_SECTION\n1 9\n2 9\n3 9\n4 0\n"
    "VEHICLES_UNIT_DISTANCE_COST_SECTION\n1 2\n2 2\n3 2\n4 1\nDEPOT_SECTION\n1\nEOF\n";

TEST_F(Counts, AFleetFileGivesTypesAndItsSolutionsNameTheVehicles) {
  const std::string file = scratch.write("f.vrp", fleet_file);
  ASSERT_EQ(clrip({"solve", file, "--routes", scratch / "f.sol"}).exit, 0);
  EXPECT_TRUE(has(read_text(scratch / "f.sol"), "Route #3:\nRoute #4: 3\nCost 56.198"));
  EXPECT_EQ(clrip({"check", file, scratch / "f.sol"}).out, "feasible, total cost 56.198039\n");

  const Finished other =
      clrip({"check", file,
             scratch.write("g.sol",
                           "Route #1: 3\nRoute #2:\nRoute #3: 2\nRoute #4: 1\nCost: 0.603961\n")});
  EXPECT_EQ(other.exit, 0);
  EXPECT_TRUE(has(other.out, "total cost 60.396078"));
  EXPECT_TRUE(has(other.err, "another unit"));

  for (const auto& [from, to, error] : std::vector<std::array<std::string, 3>>{
           {"4 10\n", "", "b.vrp:16: vehicle 4 is missing"},
           {"4 10\n", "3 10\n", "b.vrp:20: vehicle 3 is given twice"},
           {"4 10\n", "5 10\n",
            "b.vrp:20: the vehicle's number: expected a whole number from 1 up to 4"},
           {"VEHICLES: 4\n", "", "b.vrp:16: expected VEHICLES before CAPACITY_SECTION"}})
    EXPECT_TRUE(has(clrip({"solve", scratch.write("b.vrp", replace_all(fleet_file, from, to))}).err,
                    error));
}

TEST_F(Counts, VehiclesAloneLimitsTheRoutes) {
  const std::string plain = replace_all(fleet_file.substr(0, fleet_file.find("CAPACITY_SECTION")),
                                        "VEHICLES: 4", "VEHICLES: 2\nCAPACITY: 10");
  EXPECT_TRUE(has(clrip({"solve", scratch.write("v.vrp", plain)}).err, "a max_routes of 3"));
}

}  // namespace
}  // namespace clrip::test
