#include <cmath>

#include "engine/files/documents/json.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/workbooks.hpp"

// Terms, through the program.

namespace clrip::test {
namespace {

class Terms : public testing::Test {
 protected:
  [[nodiscard]] Finished solve_with(const std::string& text,
                                    std::vector<std::string> options = {}) const {
    options.insert(options.begin(),
                   {"solve", scratch.write("i.yaml", text), "--algorithm", "exact", "-o", "-"});
    return clrip(options);
  }

  [[nodiscard]] std::vector<Row> rows_of_study(const std::string& spec) const {
    const Finished run = clrip({"run", scratch.write("s.yaml", spec), "--out", scratch / "out"});
    EXPECT_EQ(run.exit, 0) << run.err;
    return parse_csv(clrip({"export", scratch / "out"}).out);
  }

  Scratch scratch;
  std::string fleet =
      "name: n\nmodel:\n  objective: distance\n  route_capacity: 4\n"
      "  fleet: {diesel: {co2: 2}, electric: {co2: 0, dispatch_cost: 45}}\n";
  std::string terms =
      "  constants: {z: 2}\n  terms:\n"
      "    carbon: {route: co2 * length, price: 0.5}\n"
      "    pooling: {depot: \"z * sqrt(sum(sd^2)) + unit_cost * demand\"}\n";
  /// A needs a route of length 10, and B one of 30.
  std::string sites =
      "depots: [{id: D, x: 0, y: 0, opening_cost: 9, unit_cost: 0.5}]\n"
      "retailers:\n- {id: A, x: 3, y: 4, demand: 3, sd: 6}\n- {id: B, x: 9, y: 12, demand: 4, sd: "
      "8}\n";
};

TEST_F(Terms, APlanPaysWhatTheFormulasSay) {
  const Finished found = solve_with(fleet + terms + sites);
  const Node plan = parse_json(found.out, {});
  // Diesel costs 25 + 2 * length with its carbon, and electric 45 + length.
  EXPECT_EQ(plan.at("terms").at("carbon").number(), 20);
  EXPECT_EQ(plan.at("terms").at("pooling").number(), 2 * 10 + 0.5 * 7);
  EXPECT_EQ(plan.at("total_cost").number(), 9 + 45 + 75 + 23.5);
  EXPECT_EQ(plan.at("depot_terms").at("D").at("pooling").number(), 23.5);

  const std::string file = scratch.write("plan.json", found.out);
  EXPECT_TRUE(has(clrip({"check", scratch / "i.yaml", file}).out, "total cost 152.5"));
  const Finished limited =
      clrip({"check", scratch / "i.yaml", file, "--set", "terms.carbon.max_total=15", "--set",
             "terms.pooling.max_each=20"});
  EXPECT_TRUE(has(limited.err, "'carbon' adds up to 20, above its max_total of 15 by 5"));
  EXPECT_TRUE(has(limited.err, "depot 'D' has 23.5 of 'pooling', above its max_each of 20 by 3.5"));
}

TEST_F(Terms, ALimitOnTheTotalChangesTheVehicles) {
  const auto carbon_under = [&](const std::string& limit) {
    const Finished found =
        solve_with(fleet + terms + sites,
                   {"--set", "terms.carbon.price=0", "--set", "terms.carbon.max_total=" + limit});
    return parse_json(found.out, {}).at("terms").at("carbon").number();
  };
  EXPECT_EQ(carbon_under("none"), 80);
  EXPECT_EQ(carbon_under("20"), 20);
  EXPECT_EQ(carbon_under("0"), 0);
}

TEST_F(Terms, OwnNumbersGiveTheSamePlanFromEveryKindOfTable) {
  const std::string plan = solve_with(fleet + terms + sites).out;
  scratch.write("d.csv", "ID;X;Y;Opening cost;Unit cost (EUR)\r\nD;0;0;9;0,5\r\n");
  scratch.write("r.csv", "id,x,y,demand,Spread\nA,3,4,3,6\nB,9,12,4,8\nTotal,,,7,\n");
  const std::string both =
      "id,x,y,opening_cost,demand,unit_cost,SD,z\nD,0,0,9,,0.5,,70\nA,3,4,,3,,6,71\nB,9,12,,4,,8,"
      "72\n";
  scratch.write("both.csv", both);
  scratch.write("book.xlsx", workbook_of({{"Sites", rows_of(both)}}));
  for (const char* tables : {"depots: d.csv\nretailers: r.csv\ncsv: {columns: {sd: Spread}}",
                             "sites: both.csv", "sites: book.xlsx"}) {
    const Finished same = solve_with(fleet + terms + tables);
    EXPECT_EQ(same.out, plan) << tables << same.err;
  }
}

TEST_F(Terms, WhatCannotBeMeantIsAnErrorWithItsLine) {
  const std::string whole = fleet + terms + sites;
  const std::vector<std::array<std::string, 3>> cases = {
      {"co2 * length", "co2 *  lenght",
       "i.yaml:8: terms.carbon.route: unknown name 'lenght' at character 8 of 'co2 *  lenght'; did "
       "you "
       "mean 'length'?"},
      {"co2 * length", "max(co2, length)", "put the formula in quotes"},
      {"co2 * length", "co2 * sd", "a retailer's number goes inside sum()"},
      {"* demand", "* length", "i.yaml:9: terms.pooling.depot: unknown name 'length'"},
      {", sd: 8", "", "i.yaml:13: 'B' has no sd"},
      {"co2: 0, ", "", "vehicle 'electric' has no co2"},
      {"sd: 8", "sd: high", "i.yaml:13: sd: expected"},
      {"sd: 8", "sd: 8, ds: 1", "i.yaml:13: unknown key 'ds'"},
      {"co2: 2", "co2: 2, noise: 1", "unknown key 'fleet.diesel.noise'"},
      {"price: 0.5", "price: -1", "i.yaml:8: terms.carbon.price: expected"},
      {"price: 0.5", "prize: 1", "did you mean 'price'?"},
      {"price: 0.5", "depot: demand", "not both"},
      {"{z: 2}", "{z: 2, length: 1}", "i.yaml:6: constants.length: formulas already know"},
      {"{z: 2}", "{z: 2, co2: 1}", "co2"}};
  for (const auto& [from, to, words] : cases) {
    const Finished refused = solve_with(replace_all(whole, from, to));
    EXPECT_NE(refused.exit, 0) << to;
    EXPECT_TRUE(has(refused.err, words));
  }
  EXPECT_TRUE(
      has(solve_with(whole, {"--set", "terms.carbn.price=2"}).err, "did you mean 'carbon'?"));
}

TEST_F(Terms, WhereALimitLeavesNoPlanItSaysWhatWouldDo) {
  const Finished none = solve_with(fleet + terms + sites, {"--set", "terms.pooling.max_total=20"});
  EXPECT_TRUE(has(none.err, "a max_total of 23.5 for 'pooling'"));
}

TEST_F(Terms, AStudyVariesThemStoresThemAndFindsTheFront) {
  scratch.write("i.yaml", "name: n\nmodel: {objective: distance, route_capacity: 4}\n" + sites);
  const std::vector<Row> rows = rows_of_study(
      "name: s\ninstances: [{files: i.yaml}]\nalgorithms: [exact]\nmodel:\n"
      "  fleet: {diesel: {co2: 2}, electric: {co2: 0, dispatch_cost: 45}}\n" +
      replace_all(terms, "price: 0.5", "price: [0, 0.1, 0.5, 2]") +
      "claims: [{falls: terms.carbon.price, value: terms.carbon}]\n");
  std::vector<std::string> found;
  found.reserve(rows.size());
  for (const Row& row : rows)
    found.push_back(row.at("terms.carbon.price") + ' ' + row.at("terms.carbon") + ' ' +
                    row.at("cost_terms"));
  EXPECT_EQ(found,
            (std::vector<std::string>{"0 80 23.5", "0.1 80 31.5", "0.5 20 33.5", "2 0 23.5"}));

  const std::vector<Row> front = parse_csv(read_text(scratch / "out/tables/s-front-carbon.csv"));
  ASSERT_EQ(front.size(), 3U);
  EXPECT_TRUE(close(std::stod(front[0].at("the next unit costs")), 20.0 / 60));
  EXPECT_TRUE(close(std::stod(front[1].at("the next unit costs")), 20.0 / 20));
  EXPECT_EQ(front[2].at("other costs"), "162.5");
  EXPECT_TRUE(has(read_text(scratch / "out/figures/s-front-carbon.svg"), "the front"));
  EXPECT_TRUE(has(clrip({"export", scratch / "out", "--table", "routes"}).out, "terms.carbon"));
  EXPECT_EQ(clrip({"status", scratch / "out", "--verify"}).exit, 0);
}

TEST_F(Terms, AProgramThatKnowsNoTermsHasItsPlanPricedWithThem) {
  scratch.write("i.yaml", fleet + terms + sites);
  scratch.write("plan.json",
                R"({"total_cost": 99, "routes": [{"depot": "D", "retailers": ["A"]},
                                                 {"depot": "D", "retailers": ["B"]}]})");
  const std::vector<Row> rows = rows_of_study(
      "instances: [{files: i.yaml}]\nalgorithms: [{name: old, command: [cp, plan.json, "
      "\"{output}\"]}]\n");
  EXPECT_EQ(rows.at(0).at("cost"), "152.5");
}

}  // namespace
}  // namespace clrip::test
