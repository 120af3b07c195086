#include "engine/files/documents/json.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

// Beginning with a plan in use, through the program.

namespace clrip::test {
namespace {

/// Worked by hand: A, B and C lie 1, 8 and 9 along the line from D to E, which is 10 long. Each
/// needs a route of its own. All from D cost 36; moving C to E saves 16, and then moving B 12.
class FromAStart : public testing::Test {
 protected:
  [[nodiscard]] Finished solve_from(const std::string& plan,
                                    std::vector<std::string> options) const {
    options.insert(options.begin(), {"solve", instance, "--start", plan});
    return clrip(options);
  }

  Scratch scratch;
  std::string instance = scratch.write("i.yaml", R"(
depots: [{id: D, x: 0, y: 0, opening_cost: 0}, {id: <E>, x: 10, y: 0, opening_cost: 1}]
retailers: [{id: A, x: 1, y: 0, demand: 6}, {id: B, x: 8, y: 0, demand: 6}, {id: C, x: 9, y: 0, demand: 6}]
model: {objective: distance, dispatch_cost: 0, route_capacity: 10})");
  std::string today = scratch.write("today.csv", "route,depot,retailer\n1,D,A\n2,D,B\n3,D,C\n");
};

TEST_F(FromAStart, ThePlanAndItsFilesSayWhatChangedAndWhatItSaves) {
  const Finished one = solve_from(
      today, {"--max-moved", "1", "-o", scratch / "p.json", "--map", scratch / "p.html"});
  ASSERT_EQ(one.exit, 0) << one.err;
  for (const char* words :
       {"The start costs 36.00, so this plan saves 15.00, or 41.67%.", "Opens '<E>'.",
        "Moves 1 retailer to another depot, and keeps 2 of 3 routes."})
    EXPECT_TRUE(has(one.out, words));
  const Node changes = parse_json(read_text(scratch / "p.json"), {}).at("start");
  EXPECT_EQ(changes.at("saving").number(), 15);
  EXPECT_EQ(changes.at("moved").items().front().at("retailer").text, "C");
  const std::string page = read_text(scratch / "p.html");
  EXPECT_TRUE(has(page, "saves 15.00"));
  EXPECT_FALSE(has(page, "<E>"));

  EXPECT_TRUE(has(solve_from(today, {"--max-moved", "0"}).out, "No cheaper plan was found"));
  EXPECT_TRUE(has(solve_from(today, {"--algorithm", "exact"}).out, "saves 27.00"));
}

TEST_F(FromAStart, AStartThatNoLongerFitsIsRepaired) {
  const std::string old =
      scratch.write("old.csv", "route,depot,retailer\n1,Sold,A\n2,D,B\n2,D,Gone\n");
  const Finished repaired = solve_from(old, {"--max-moved", "1"});
  EXPECT_TRUE(has(repaired.err, "old.csv:4: the instance has no retailer 'Gone'"));
  EXPECT_TRUE(
      has(repaired.out, "The start has a depot that the instance lacks, so it was repaired"));
  EXPECT_TRUE(has(repaired.out, "total      21.00"));
  EXPECT_TRUE(has(solve_from(old, {"--max-moved", "0"}).err,
                  "max_moved is 0, but the start has 1 retailer at depots that cannot open"));
}

TEST_F(FromAStart, WhatCannotBeDoneIsRefusedWithItsCause) {
  EXPECT_TRUE(has(clrip({"solve", instance, "--max-moved", "1"}).err, "max_moved needs a start"));
  EXPECT_TRUE(has(solve_from(today, {"--algorithm", "hm"}).err, "hm cannot begin with a plan"));
  EXPECT_TRUE(has(solve_from(today, {"--algorithm", "exact", "--max-moved", "1"}).err,
                  "exact cannot limit the moves"));
  EXPECT_TRUE(has(solve_from(today, {"--routes", today}).err, "is an input, and would be lost"));
  EXPECT_TRUE(has(solve_from(scratch.write("o.csv", "route,depot,retailer\n1,D,Z\n"), {}).err,
                  "o.csv: this plan has none of the instance's retailers"));
  const std::string small =
      scratch.write("d.csv", "id,x,y,opening_cost,max_routes\nD,0,0,0,1\n<E>,10,0,1,\n");
  EXPECT_TRUE(
      has(solve_from(today, {"--depots", small, "--max-moved", "1"}).err, "a max_moved of 2"));
}

TEST_F(FromAStart, AStudyGivesTheSavingByTheMovesAndKnowsItsStartByItsContent) {
  const std::string spec = scratch.write("s.yaml",
                                         "instances: [{files: i.yaml}]\nalgorithms: [{name: lns, "
                                         "start: today.csv, max_moved: [0, 1, 2]}]\n");
  const auto savings = [&] {
    const Finished run = clrip({"run", spec, "--out", scratch / "out"});
    EXPECT_EQ(run.exit, 0) << run.err;
    std::map<std::string, double> by_moves;
    for (const Row& row : parse_csv(clrip({"export", scratch / "out"}).out)) {
      if (row.at("current") == "true")
        by_moves[row.at("max_moved")] = std::stod(row.at("metrics.saving"));
    }
    return by_moves;
  };
  EXPECT_EQ(savings(), (std::map<std::string, double>{{"0", 0}, {"1", 15}, {"2", 27}}));
  scratch.write("today.csv", "route,depot,retailer\n1,D,A\n2,D,B\n3,<E>,C\n");
  EXPECT_EQ(savings(), (std::map<std::string, double>{{"0", 0}, {"1", 12}, {"2", 12}}));
  std::filesystem::remove(today);
  EXPECT_TRUE(
      has(clrip({"run", spec, "--out", scratch / "out"}).err, "s.yaml:2: start: there is no file"));
}

}  // namespace
}  // namespace clrip::test
