#include <fmt/format.h>

#include "engine/files/documents/json.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// Runs `solve` in the folder of the sample tables.
Finished solve_with(const std::string& arguments) {
  return Program(words_of("solve --algorithm exact -o - " + arguments),
                 "cd '" + source("tests/data/files").string() + "';")
      .finish();
}

TEST(Networks, EachSampleTableGivesItsCostOrItsWarning) {
  struct Case {
    std::string arguments;
    double cost;
    std::string told;
  };
  const auto pair = [](const std::string& name, const std::string& ending = ".csv") {
    return fmt::format("--depots {0}-depots{1} --retailers {0}-retailers{1}", name, ending);
  };
  const auto retailers = [](const std::string& name) {
    return "--depots depots.csv --retailers " + name + "-retailers.csv";
  };
  const std::string plain = "--depots depots.csv --retailers retailers.csv";
  for (const Case& one : std::vector<Case>{
           {plain, 2719.32, "read 3 retailers"},
           {pair("capacity-title"), 3896.39, "'Depot capacity' as capacity"},
           {"--depots one-table-zeros.csv --retailers retailers.csv", 2719.32,
            "Skipped 'demand' and 3 retailers"},
           {"--sites one-table-zeros.csv", 2719.32, "'type' as the kind of site"},
           {"--sites one-table-blanks.csv", 2719.32, "read 2 depots"},
           {"--depots unit-cost-depots.csv --retailers retailers.csv", 2719.32,
            "took 'Setup cost' as opening_cost"},
           {pair("xy-degrees"), 1435.91, "Warning: x and y look like degrees"},
           {pair("xy-degrees") + " --set metric=great_circle", 2719.32, "great circles"},
           {pair("swapped"), 36331.55, "latitude and longitude swapped"},
           {retailers("zero-zero"), 20131.33, "Warning: retailer 'R3' is at 0, 0"},
           {pair("xlsx", ".xlsx"), 2719.32, "read 2 depots"},
           {pair("geojson", ".geojson"), 2719.32, "read 2 depots"},
           {retailers("dms"), 2719.32, ""},
           {retailers("degsign"), 2719.32, ""},
           {retailers("annual"), 2719.32, "'Annual demand' as demand"},
           {retailers("noid"), 2719.32, "they are R1, R2 and so on"},
           {retailers("tot-noid"), 2719.32, "Skipped line 5 (totals)"},
           {retailers("zero"), 2719.32, "a demand of 0: 'R4'"},
           {plain + " --distances m-distances.csv", 2718.80, ""},
           {plain + " --distances m-qgis-distances.csv", 2718.80, ""},
           {plain + " --distances osrm-table.json", 2718.80, "the depots before the retailers"},
           {"prodhon-as.txt", 60, ""},
           {"akca-r3x2", 60, ""},
           {"tiny.vrp", 20, ""}}) {
    const Finished run = solve_with(one.arguments);
    ASSERT_EQ(run.exit, 0) << one.arguments << run.err;
    EXPECT_NEAR(parse_json(run.out, {}).at("total_cost").number(), one.cost, 0.005)
        << one.arguments;
    const std::string told = join(words_of(run.err), " ");
    EXPECT_TRUE(one.told.empty() ? !has(told, "Warning") : has(told, one.told))
        << one.arguments << told;
  }
  const std::string folder = source("tests/data/files/");
  EXPECT_EQ(clrip({"check", folder + "tiny.vrp", folder + "tiny.sol"}).out,
            "feasible, total cost 20.000000\n");
  const Finished daskin =
      solve_with("--sites daskin-style.csv --set force_open=Alder --set max_open_depots=1");
  EXPECT_EQ(parse_json(daskin.out, {}).at("cost").at("opening").number(), 115800);
}

TEST(Networks, APlanThatHadNoTimeToSettleComesWithAWarning) {
  const Scratch scratch;
  const std::string network =
      scratch.write("n.yaml", clrip({"generate", "--depots", "3", "--retailers", "2000"}).out);
  const Finished hurried = clrip({"solve", network, "--time-limit", "0.000001"});
  EXPECT_EQ(hurried.exit, 0) << hurried.err;
  EXPECT_TRUE(has(hurried.err, "Warning: lns had time for only")) << hurried.err;
  const Finished counted =
      clrip({"solve", network, "--time-limit", "1000", "--param", "iterations=100"});
  EXPECT_FALSE(has(counted.err, "Warning")) << counted.err;
}

TEST(Networks, MoneyWithThreeDecimalsIsInDoubt) {
  const Scratch scratch;
  const std::string sites =
      scratch.write("s.csv", "id;x;y;fixed cost;demand\nA;0,5;1;$115,800;9\n");
  EXPECT_TRUE(
      has(clrip({"solve", "--sites", sites}).err, "s.csv:2: opening_cost: '$115,800' may be"));
  const Finished told =
      clrip({"solve", "--sites", sites, "--decimal", "comma", "--algorithm", "hm"});
  EXPECT_TRUE(has(told.out, "115.80"));
}

TEST(Networks, GeoJsonMayStartWithAComment) {
  const Scratch scratch;
  const std::string retailers = scratch.write(
      "r.geojson", "// shops\n" + read_text(source("tests/data/files/geojson-retailers.geojson")));
  const Finished run = solve_with("--depots depots.csv --retailers " + retailers);
  EXPECT_NEAR(parse_json(run.out, {}).at("total_cost").number(), 2719.32, 0.005);
}

TEST(Networks, TheExamplesWorkbookHasItsCsvFiles) {
  const std::string folder = source("examples/network/");
  const auto plan = [&](const std::string& more) {
    const std::string json =
        Program(words_of("solve --algorithm exact -o - " + more), "cd '" + folder + "';")
            .finish()
            .out;
    return json.substr(json.find("total_cost"));
  };
  EXPECT_EQ(plan("--sites korea.xlsx --distances korea.xlsx"),
            plan("--depots depots.csv --retailers retailers.csv --distances roads.csv"));
}

const std::string mixed_network =
    "depots: [{id: '=D', lat: 0, lon: 179.5, opening_cost: 1}, {id: E, lat: 1, lon: 179, "
    "opening_cost: 1e6}]\n"
    "retailers: [{id: '<b>A', lat: 0, lon: -179.5, demand: 900}, {id: 서울, lat: 0.1, lon: 179.5, "
    "demand: 50}]\n"
    "model: {route_capacity: 900, fleet: {van: {route_capacity: 100, dispatch_cost: 1}, truck: "
    "{}}}\n";

TEST(Networks, ThePlansFilesAgreeWithTheSolution) {
  const Scratch scratch;
  const std::string instance = scratch.write("i.yaml", mixed_network);
  const Finished run =
      clrip({"solve", instance, "--algorithm", "exact", "-o", scratch / "p.json", "--routes",
             scratch / "p.csv", "--map", scratch / "p.geojson", "--map", scratch / "p.HTML"});
  ASSERT_EQ(run.exit, 0) << run.err;
  const Node plan = parse_json(read_text(scratch / "p.json"), {});
  const std::vector<Row> stops = parse_csv(read_text(scratch / "p.csv"));
  ASSERT_EQ(stops.size(), 2U);
  double total = 1;
  for (const Row& stop : stops) {
    const Node& route = plan.at("routes").children.at(std::stoul(stop.at("route")) - 1);
    EXPECT_EQ(stop.at("retailer"), route.at("retailers").children.at(0).text);
    EXPECT_EQ(stop.at("vehicle"), stop.at("retailer") == "서울" ? "van" : "truck");
    EXPECT_EQ(stop.at("vehicle"), route.at("vehicle").text);
    EXPECT_EQ(stop.at("depot"), "'=D");
    EXPECT_TRUE(close(2 * std::stod(stop.at("leg")), route.at("length").number()));
    total += std::stod(stop.at("route_cost"));
  }
  EXPECT_TRUE(close(total, plan.at("total_cost").number()));
  const std::string geojson = read_text(scratch / "p.geojson");
  EXPECT_EQ(parse_json(geojson, {}).at("features").children.size(), 2U + 2 + 2);
  EXPECT_TRUE(has(geojson, "[[179.5,0.0],[180.5,0.0],[179.5,0.0]]"));
  EXPECT_FALSE(has(read_text(scratch / "p.HTML"), "<b>A"));

  EXPECT_EQ(clrip({"check", instance, scratch / "p.json"}).exit, 0);
  const Finished wrong =
      clrip({"check", instance,
             scratch.write("q.json", replace_all(read_text(scratch / "p.json"), "truck", "van"))});
  EXPECT_EQ(wrong.exit, 1);
  EXPECT_TRUE(has(wrong.err, "with 'van' has a demand of 900"));
  EXPECT_TRUE(
      has(clrip({"check", instance, scratch / "p.json", "--set", "fleet.truck.max_route_length=100",
                 "--set", "fleet.ship.route_capacity=1"})
              .err,
          "no feasible solution"));
  EXPECT_TRUE(
      has(clrip({"solve", instance, "--routes", scratch / "p.sol"}).err, "names no depots"));
  EXPECT_TRUE(has(clrip({"solve", instance, "--map", "p.png"}).err,
                  "must end in one of .html, .geojson, .svg, .pdf"));
  const std::string sites =
      scratch.write("s.csv", read_text(source("tests/data/files/one-table-zeros.csv")));
  EXPECT_TRUE(has(clrip({"solve", "--sites", sites, "--routes", sites}).err, "is an input"));
}

TEST(Networks, FleetsAndWhatIfsAreAxes) {
  const Scratch scratch;
  scratch.write("i.yaml", mixed_network);
  const std::string spec = scratch.write(
      "s.yaml",
      "instances: {files: i.yaml}\nalgorithms: exact\n"
      "model: {force_closed: [none, '=D'], fleet: {van: [none, {}], 7.5t: {dispatch_cost: 99}}}\n");
  const Finished run =
      clrip({"run", spec, "--out", scratch / "out", "--set", "fleet.7.5t.dispatch_cost=[98, 99]"});
  ASSERT_EQ(run.exit, 0) << run.err;
  const std::vector<Row> rows = parse_csv(clrip({"export", scratch / "out"}).out);
  ASSERT_EQ(rows.size(), 8U);
  std::set<std::string> cells;
  for (const Row& row : rows) {
    EXPECT_EQ(row.at("sites"), row.at("force_closed") == "none" ? "'=D" : "E");
    cells.insert(row.at("fleet") + ' ' + row.at("fleet.7.5t.dispatch_cost"));
  }
  EXPECT_EQ(cells, (std::set<std::string>{"truck, 7.5t 98", "truck, 7.5t 99", "van, truck, 7.5t 98",
                                          "van, truck, 7.5t 99"}));
}

TEST(Networks, ASolversOwnParameterKeepsTheNameOfAYoungerKey) {
  const Scratch scratch;
  const std::string spec =
      scratch.write("s.yaml",
                    "instances: {generate: {depots: 2, retailers: 3}}\nalgorithms: {name: own, "
                    "command: ['true', '{fleet}', '{output}'], fleet: 2}\n");
  const Finished run = clrip({"run", spec, "--dry-run", "--set", "fleet=[3, 4]"});
  EXPECT_TRUE(has(run.out + run.err, "2 runs"));
}

}  // namespace
}  // namespace clrip::test
