#include "engine/files/benchmarks/vrplib.hpp"
#include "engine/files/benchmarks/vrplib_solution.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/support/text.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string dat =
    "2\r\n1\r\n\r\n0\t0 .0 0.000\r\n\r\n3\t4\r\n4\t5\r\n\r\n70\r\n\r\n140\r\n\r\n"
    "17\r\n18\r\n\r\n500\r\n\r\n1000\r\n\r\n0\r\n\r\n";
const Solution one_route{{{0, {0, 1}}}};

TEST(LrpFormats, BothFormatsRoundEachLegUp) {
  const Scratch scratch;
  const std::string json = R"({"customers": [{"demand": 17, "index": 1, "x": 3, "y": 4},
      {"demand": 18, "index": 2, "x": 4, "y": 5}], "vehicle_capacity": 70, "vehicle_costs": 1000,
      "depots": [{"capacity": 140, "costs": 500, "index": 0, "x": 0, "y": 0}]})";
  for (const std::string& file : {scratch.write("a.dat", dat), scratch.write("a.json", json)}) {
    const Instance instance = read_instance(file);
    // The legs are 5, 1.4142 and 6.4031.
    EXPECT_EQ(evaluate(instance, one_route).cost.total(), 500 + 1000 + 500 + 142 + 641);
    EXPECT_EQ(instance.name, "a");
    EXPECT_EQ(instance.model.route_capacity, 70);
    EXPECT_EQ(instance.depots[0].capacity, 140);
    EXPECT_EQ(instance.retailers[1].demand, 18);
    EXPECT_EQ(cost_of(solve(instance, {"exact"})), 500 + 1000 + 500 + 142 + 641);
  }
  const Instance real = read_instance(scratch.write("b.dat", replace_all(dat, "\n0\r", "\n1\r")));
  EXPECT_TRUE(close(evaluate(real, one_route).cost.total(), 1505 + std::sqrt(2) + std::sqrt(41)));
}

TEST(LrpFormats, CordeausDepotsHaveCountedVehiclesAndALengthLimit) {
  const Scratch scratch;
  // Both customers are 5 from the first depot, 6 apart, and R1 is 12 from the second.
  const std::string text =
      "2 1 2 2\r\n0 50\r\n0 50\r\n 1 3 4 2 30 1 2 1 2\r\n 2 -3 4 2 20 1 2 1 2\r\n"
      " 3 0 0 0 0 0 0\r\n 4 15 4 0 0 0 0\r\n";
  const auto read = [&](const std::string& from, const std::string& to) {
    return read_instance(scratch.write("p01", replace_all(text, from, to)));
  };
  EXPECT_EQ(cost_of(solve(read("0 50", "0 50"), {"exact"})), 16);
  EXPECT_EQ(cost_of(solve(read("0 50", "0 49"), {"exact"})), 10 + 24);
  const Instance limited = read("0 50", "26 50");
  EXPECT_EQ(limited.model.max_route_length, 26);
  EXPECT_EQ(limited.model.service_time, 2);
  for (const auto& [from, to, error] : std::vector<std::array<std::string, 3>>{
           {"2 1 2 2", "6 1 2 2", "p01:1: the type: clrip reads only type 2"},
           {"0 50\r\n 1", "0 60\r\n 1", "p01:3: the vehicle capacity: clrip does not model"},
           {"0 50\r\n0 50\r\n 1 3 4 2", "26 50\r\n26 50\r\n 1 3 4 7", "p01:5: the service time"},
           {"2 1 2 2", "2 1 1 2", "p01:7: '4' follows the last value"},
           {" 4 15 4 0 0 0 0\r\n", "", "the file ends where the line of D2"}}) {
    EXPECT_TRUE(has(error_of([&, old = from, now = to] { read(old, now); }), error));
  }
}

TEST(LrpFormats, ErrorsNameTheLine) {
  const Scratch scratch;
  const auto error = [&](const std::string& text) {
    return error_of([&] { read_instance(scratch.write("a.dat", text)); });
  };
  EXPECT_TRUE(has(error(dat.substr(0, dat.find("18"))),
                  "a.dat:13: the file ends where the demand of R2 should be"));
  EXPECT_TRUE(has(error(replace_all(dat, "17", "17,5")),
                  "a.dat:13: the demand of R1: expected a finite number"));
  EXPECT_TRUE(
      has(error('3' + dat.substr(1)), "a.dat:9: the x of R3: expected x and y on one line"));
  EXPECT_TRUE(has(error(dat + "7"), "a.dat:22: '7' follows the last value"));
}

TEST(LrpFormats, AreToldByTheirContentUnderAnyName) {
  // In each, the depot at 0,0 serves 1,1 and then 4,5: legs of 1.41, 5 and 6.40.
  const std::map<std::string, double> costs = {
      {"2\n1\n0 0\n1 1\n4 5\n9\n9\n2 3\n10\n1\n0\n", 11 + 142 + 500 + 641},
      {"2 1 9 1 0\n0 0 1\n1 1 1 2\n2 4 5 3\n3 0 0 10 9 1\n", 11 + 2 + 5 + 7},
      {"2 1 9 1 0\n0 0 2\n1 1 1 2\n2 4 5 3\n3 0 0 10 9 1\n", 11 + 1 + 5 + 6},
      {"NAME: a: b\r\nDIMENSION:3\r\nCAPACITY :\t9\r\nEDGE_WEIGHT_TYPE : "
       "EUC_2D\r\nNODE_COORD_SECTION\r\n1 1 1\r\n2 0 0\r\n3 4 5\r\n"
       "DEMAND_SECTION\r\n1 2\r\n2 0\r\n3 3\r\nDEPOT_SECTION\r\n2\r\n-1\r\nEOF\r\n",
       1 + 5 + 6}};
  const Scratch scratch;
  for (const auto& [text, cost] : costs) {
    const Instance instance = read_instance(scratch.write("i.txt", text));
    const Node plan =
        parse_solution("Route #1: 1 2\nCost 12\nTime 3\n", Location("s.sol"), instance);
    EXPECT_EQ(evaluate(instance, solution_from(plan, instance)).cost.total(), cost) << text;
    EXPECT_EQ(find_misstated_cost(plan, cost).has_value(), cost != 12);
    const Outcome best = solve(instance, {});
    EXPECT_EQ(solution_from(
                  parse_solution(solution_to_vrplib(instance, best), Location("s.sol"), instance),
                  instance)
                  .routes.at(0)
                  .retailers,
              best.solution.routes.at(0).retailers);
  }
}

Instance vrp_of(const std::string& text) {
  Reading reading;
  return parse_vrplib(text, Location("i.vrp"), reading);
}

TEST(Vrplib, EachLayoutOfAMatrixGivesTheSameDistances) {
  const auto with_matrix = [](const std::string& layout, const std::string& numbers) {
    return vrp_of(
        "DIMENSION : 4\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : " + layout +
        "\nEDGE_WEIGHT_SECTION\n" + numbers + "\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\n");
  };
  // The distance between the nodes i and j is written ij. The depot, node 1, comes last.
  const std::vector<double> ways = {0, 23, 24, 12, 23, 0, 34, 13, 24, 34, 0, 14, 12, 13, 14, 0};
  for (const auto& [layout, numbers] : std::map<std::string, std::string>{
           {"FULL_MATRIX", "-1 12 13 14 12 -1\n23 24 13 23 -1 34 14 24 34 -1"},
           {"UPPER_ROW", "12 13 14\n23 24\n34"},
           {"LOWER_ROW", "12\n13 23\n14 24 34"},
           {"UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"},
           {"LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"},
           {"UPPER_COL", "12 13 23 14 24 34"},
           {"LOWER_COL", "12 13 14 23 24 34"},
           {"UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"},
           {"LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"}})
    EXPECT_EQ(*with_matrix(layout, numbers).distances, ways) << layout;
  const Instance one_way = with_matrix("FULL_MATRIX", "0 1 9 9 9 0 1 9 9 9 0 1 1 9 9 0");
  EXPECT_EQ(cost_of(solve(one_way, {"exact"})), 4);
  EXPECT_EQ(instance_to_yaml(vrp_of(instance_to_vrplib(one_way))), instance_to_yaml(one_way));
  EXPECT_TRUE(
      has(error_of([&] { with_matrix("LOWER_ROW", "1 2 3 4 5"); }), "i.vrp:5: fewer distances"));
  EXPECT_TRUE(
      has(error_of([&] { with_matrix("LOWER_ROW", "1 2 3 4 5 6 7"); }), "i.vrp:6: more distances"));
}

TEST(Vrplib, ServiceTimesCountAgainstTheLimitAndCostNothing) {
  const auto with_keys = [](const std::string& keys) {
    return vrp_of(
        "DIMENSION : 4\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EXACT_2D\nNODE_COORD_SECTION\n1 0 0\n2 "
        "1.25 0\n3 2.25 0\n"
        "4 2.75 0\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 0\n" +
        keys);
  };
  for (const auto& [keys, cost] : std::map<std::string, double>{
           {"DISTANCE : 35.5\nSERVICE_TIME : 10", 5.5},
           {"DISTANCE : 35\nSERVICE_TIME : 10", 2.5 + 5.5},
           {"DISTANCE : 20\nSERVICE_TIME_SECTION\n1 0\n2 10\n3 10\n4 10", 2.5 + 4.5 + 5.5},
           {"DEPOT_SECTION\n1\n4\n-1\nEOF", 3}}) {
    const Instance instance = with_keys(keys);
    for (const char* algorithm : {"lns", "exact"})
      EXPECT_EQ(cost_of(solve(instance, {algorithm})), cost) << keys;
    if (find_beyond_vrplib(instance)) continue;
    EXPECT_EQ(instance_to_yaml(vrp_of(instance_to_vrplib(instance))), instance_to_yaml(instance));
  }
  EXPECT_TRUE(has(error_of([&] {
                    evaluate(with_keys("DISTANCE : 35\nSERVICE_TIME : 10"), {{{0, {0, 1, 2}}}});
                  }),
                  "35.5 with its service times"));
}

TEST(LrpFormats, WhatWouldBeMisreadIsRefused) {
  const Scratch scratch;
  const auto error_for = [&](const std::string& text) {
    return error_of([&] { read_instance(scratch.write("i.txt", text)); });
  };
  EXPECT_TRUE(has(error_for("DIMENSION : 2\nTIME_WINDOW_SECTION\n"),
                  "i.txt:2: 'TIME_WINDOW_SECTION' stands for time windows"));
  EXPECT_TRUE(has(error_for("DIMENSION : 2\nEDGE_WEIGHT_TYPE : GEO\n"), "and not 'GEO'"));
  EXPECT_TRUE(has(error_for("C101\nVEHICLE\nCUSTOMER\nCUST NO.  XCOORD.\n"), "Solomon's format"));
  EXPECT_TRUE(has(error_for("DIMENSION : 2\nNODE_COORD_SECTION\n1 0 0\n1 2 2\n"),
                  "i.txt:4: node 1 is given twice"));
  EXPECT_TRUE(has(error_for("2 1 9 1 0\n0 0 0\n1 1 1 2\n3 0 0 10 9 1\n"),
                  "i.txt:4: expected 4 values for R2"));
  EXPECT_TRUE(has(error_for("Dear colleague,\nhere are the data.\n"),
                  "not an instance in a format that clrip knows"));
  EXPECT_TRUE(has(error_for(std::string("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff\x81", 18)),
                  "not an instance in a format that clrip knows"));
}

}  // namespace
}  // namespace clrip::test
