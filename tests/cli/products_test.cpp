#include "engine/files/documents/json.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/workbooks.hpp"

// Products, own stocks and fill rates, through the program.

namespace clrip::test {
namespace {

class Products : public testing::Test {
 protected:
  /// The instance with these entries for its sites.
  [[nodiscard]] Finished solve_with(const std::string& sites,
                                    std::vector<std::string> options = {"-o", "-"}) const {
    const std::string model =
        "name: n\nmodel: {products: {rice: {}, 0.5l milk: {size: 0.4, holding_cost: 2, "
        "min_fill_rate: 0.999}}}\n";
    options.insert(options.begin(),
                   {"solve", scratch.write("i.yaml", model + sites), "--algorithm", "exact"});
    return clrip(options);
  }

  Scratch scratch;
  std::string depots = "depots: [{id: D, x: 0, y: 0, opening_cost: 9}]\n";
  std::string inline_sites =
      depots +
      "retailers:\n- {id: A, x: 3, y: 4, demand: {rice: 300, 0.5l milk: 120.5}}\n"
      "- {id: B, x: 6, y: 8, demand: {0.5l milk: 200}}\n";
  std::string places = "retailers: [{id: A, x: 3, y: 4}, {id: B, x: 6, y: 8}]\n";
};

TEST_F(Products, DemandsGiveTheSamePlanFromEveryKindOfFile) {
  const Finished plan = solve_with(inline_sites);
  ASSERT_EQ(plan.exit, 0) << plan.err;
  const std::string long_table =
      "Shop,SKU,Qty\nA,rice,300\nB,0.5l milk,200\nA,0.5l milk,120.5\nB,rice,0\nTotal,,620.5\n";
  scratch.write("long.csv", long_table);
  scratch.write("places.csv", "id,x,y\nA,3,4\nB,6,8\n");
  scratch.write("wide.csv",
                "Shops\r\n\r\nName;X;Y;Demand (rice);0.5l Milk;Total "
                "demand\r\nA;3;4;300;120,5;420,5\r\nB;6;8;;200;200\r\nTotal;;;300;320,5;620,5\r\n");
  scratch.write("both.csv",
                "id,x,y,opening_cost,rice,0.5l milk\nD,0,0,9,,\nA,3,4,,300,120.5\nB,6,8,,-,200\n");
  scratch.write("book.xlsx", workbook_of({{"Depots", rows_of("id,x,y,opening_cost\nD,0,0,9")},
                                          {"Shops", rows_of("id,x,y\nA,3,4\nB,6,8")},
                                          {"Demand", rows_of(long_table)}}));
  for (const std::string& sites : std::vector<std::string>{
           depots + places + "demands: long.csv",
           depots + "retailers: places.csv\ndemands: long.csv", depots + "retailers: wide.csv",
           "sites: both.csv", "sites: book.xlsx\ndemands: book.xlsx"}) {
    const Finished same = solve_with(sites);
    EXPECT_EQ(same.out, plan.out) << sites << same.err;
    EXPECT_EQ(has(same.err, "Warning"), has(sites, "both.csv")) << same.err;
  }
  EXPECT_TRUE(has(solve_with("sites: both.csv").err, "both.csv:4: demand.rice: '-' counts as no"));
}

TEST_F(Products, WhatCannotBeMeantIsAnErrorWithItsLine) {
  const auto from_long = [&](const std::string& rows) {
    scratch.write("l.csv", "retailer,product,demand\nA,rice,3\n" + rows);
    return solve_with(depots + places + "demands: l.csv").err;
  };
  EXPECT_TRUE(
      has(from_long("B,rise,4\n"), "l.csv:3: unknown product 'rise'; did you mean 'rice'?"));
  EXPECT_TRUE(has(from_long("C,rice,4\n"), "l.csv:3: there is no retailer 'C'"));
  EXPECT_TRUE(
      has(from_long("A,rice,4\n"), "l.csv:3: 'A' has a demand for 'rice' on line 2 already"));
  EXPECT_TRUE(has(from_long("B,rice,-4\n"), "l.csv:3: rice: expected a number from 0"));
  EXPECT_TRUE(has(from_long(""), "i.yaml:4: retailer 'B' buys none of the products"));

  const auto from_wide = [&](const std::string& table) {
    scratch.write("w.csv", table);
    return solve_with(depots + "retailers: w.csv").err;
  };
  EXPECT_TRUE(has(from_wide("id,x,y,rice\nA,1,1,3\n"),
                  "w.csv:1: the header lacks the column demand.0.5l milk"));
  EXPECT_TRUE(has(from_wide("id,x,y,rice,0.5l milk\nA,1,1,3,4\nB,2,2,0,\n"),
                  "w.csv:3: retailer 'B' buys none"));
  EXPECT_TRUE(has(from_wide("id,x,y,rice,0.5l milk,tea demand\nA,1,1,3,4,5\n"),
                  "w.csv:1: the column 'tea demand' is for none"));

  EXPECT_TRUE(has(solve_with(replace_all(inline_sites, "rice", "tea")).err,
                  "i.yaml:5: unknown product 'tea'"));
  EXPECT_TRUE(has(solve_with(replace_all(inline_sites, "{0.5l milk: 200}", "200")).err,
                  "i.yaml:6: demand: the model has products"));
  EXPECT_TRUE(has(solve_with(inline_sites, {"--set", "min_fill_rate=98"}).err, "up to 0.999999"));
  EXPECT_TRUE(
      has(solve_with(inline_sites, {"--set", "products.rice.sise=2"}).err, "did you mean 'size'?"));
  std::vector<std::string> many = {"generate", "--set", "route_capacity=30000"};
  for (int i = 0; i <= 50; ++i)
    many.insert(many.end(), {"--set", "products.p" + std::to_string(i) + "={}"});
  EXPECT_TRUE(has(clrip(many).err, "past the limit of 50 products"));
  many.resize(many.size() - 2);
  EXPECT_TRUE(has(clrip(many).out, R"(, "p49": )"));
}

TEST_F(Products, ThePlanListsEachStockAndItsTableCanBeCheckedAgain) {
  const std::vector<std::string> own = {"--set", "safety_stock=retailer", "--set",
                                        "demand_scale=2"};
  std::vector<std::string> options = {"-o",    scratch / "p.json", "--routes", scratch / "p.csv",
                                      "--map", scratch / "p.html"};
  options.insert(options.end(), own.begin(), own.end());
  const Finished solved = solve_with(inline_sites, options);
  EXPECT_TRUE(has(solved.out, "The plan's fill rate"));
  EXPECT_TRUE(has(read_text(scratch / "p.html"), "<h2>Stocks</h2>"));

  const Node plan = parse_json(read_text(scratch / "p.json"), {});
  double volume = 0;
  double served = 0;
  std::map<std::string, double> milk_points;
  for (const Node& route : plan.at("routes").items()) {
    for (const Node& stock : route.at("stocks").items()) {
      const bool is_rice = stock.at("product").text == "rice";
      volume += (is_rice ? 1 : 0.4) * stock.at("demand").number();
      served += (is_rice ? 1 : 0.4) * stock.at("demand").number() * stock.at("fill_rate").number();
      if (is_rice) continue;
      EXPECT_GE(stock.at("fill_rate").number(), 0.999 - 1e-12);
      milk_points[stock.at("retailer").text] = stock.at("reorder_point").number();
    }
  }
  EXPECT_TRUE(close(volume, 2 * (300 + 0.4 * 320.5)));
  EXPECT_TRUE(close(plan.at("fill_rate").number(), served / volume));
  for (const Row& row : parse_csv(read_text(scratch / "p.csv"))) {
    EXPECT_TRUE(
        close(std::stod(row.at("reorder_point.0.5l milk")), milk_points.at(row.at("retailer"))));
    EXPECT_EQ(row.at("reorder_point.rice").empty(), row.at("retailer") == "B");
  }
  options = {"check", scratch / "i.yaml", scratch / "p.csv"};
  options.insert(options.end(), own.begin(), own.end());
  EXPECT_TRUE(has(clrip(options).out, std::to_string(plan.at("total_cost").number())));
}

TEST_F(Products, AStudyHasTheFillRateAndDrawsTheSameDemandsBesideAnyOtherProduct) {
  const std::string spec = scratch.write("s.yaml", R"(
instances: [{generate: {depots: 2, retailers: 4, count: 8}}]
model: {shortage_cost: 0, min_fill_rate: [0.99, 0.999], products: [{a: {}}, {a: {}, b: {size: 2}}]}
algorithms: [exact]
tables: [{name: t, rows: [products, min_fill_rate], columns: [{title: fill, value: fill_rate}]}]
claims: [{better: {min_fill_rate: 0.999}, than: {min_fill_rate: 0.99}, value: fill_rate}])");
  const Finished run = clrip({"run", spec, "--out", scratch / "out"});
  ASSERT_EQ(run.exit, 0) << run.err;
  EXPECT_TRUE(has(lowercase(run.out), "supported"));
  const std::vector<Row> rows = parse_csv(read_text(scratch / "out/tables/t.csv"));
  ASSERT_EQ(rows.size(), 4U);
  for (const Row& row : rows)
    EXPECT_GE(std::stod(row.at("fill")), std::stod(row.at("min_fill_rate")) - 1e-12);

  const std::string alone = clrip({"generate", "--set", "products.a={}"}).out;
  const std::size_t demand = alone.find("{a: ");
  EXPECT_TRUE(has(clrip({"generate", "--set", "products.b={}", "--set", "products.a={}"}).out,
                  alone.substr(demand + 1, alone.find('}', demand) - demand)));
}

}  // namespace
}  // namespace clrip::test
