#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "system/process.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

// Files that are easy to misread, through the program. Each folder of tests/data/readers has one,
// and mostly a clean file that says the same.

namespace clrip::test {
namespace {

/// Returns the exit status, and all that the command printed as one line.
std::pair<int, std::string> in_case(const std::string& name, const std::string& command) {
  const Scratch scratch;
  std::filesystem::copy(source("tests/data/readers/" + name), scratch / "case");
  const ProcessResult result =
      run_process({"sh", "-c", "clrip() { '" CLRIP_PROGRAM "' \"$@\"; }; clrip " + command},
                  {.folder = scratch / "case"});
  return {result.code, join(words_of(result.output), " ")};
}

const std::string of_workbook = "solve --algorithm exact --sites input.xlsx";
const std::string of_geojson = "solve --algorithm hm --depots depots.geojson --retailers ";
const std::string of_csv = "solve --algorithm hm --depots depots.csv --retailers ";
const std::string of_osrm = of_csv + "retailers.csv --distances input.json";
const std::string exactly =
    "solve --algorithm exact --depots depots.csv --retailers retailers.csv ";

struct ReaderCase {
  std::string name;
  std::string command;
  std::vector<std::string> phrases;
};

void expect_all(int exit, const std::vector<ReaderCase>& cases) {
  for (const auto& [name, command, phrases] : cases) {
    const auto [code, output] = in_case(name, command);
    EXPECT_EQ(code, exit) << name << ": " << output;
    for (const std::string& phrase : phrases) EXPECT_TRUE(has(output, phrase)) << name;
  }
}

TEST(Readers, AWorkbookGivesWhatItsCleanTwinGives) {
  const auto total_of = [](const std::string& name, const std::string& command) {
    const std::string output = in_case(name, command).second;
    return output.substr(output.rfind(" total "), 16);
  };
  for (const char* name : {"xlsx-degrees-as-time", "xlsx-merged-cells", "xlsx-merged-cost",
                           "xlsx-workbook-part-name"}) {
    EXPECT_EQ(total_of(name, of_workbook),
              total_of(name, replace_all(of_workbook, "input", "clean")))
        << name;
  }
  expect_all(0, {{"xlsx-merged-cells",
                  of_workbook,
                  {"Warning: input.xlsx#Depots:3: capacity: '700' is in merged cells"}},
                 {"xlsx-escaped-names", of_workbook, {"Alder East", "Mid_x0041_"}}});
}

TEST(Readers, ACellWithoutAUsableValueIsRefusedWithItsPlace) {
  const std::string formula = "is a formula that was never calculated";
  expect_all(
      2, {{"xlsx-formula-cached-zero", of_workbook, {":2: opening_cost: '=70*10' " + formula}},
          {"xlsx-formula-cached-zero-demand", of_workbook, {"demand: '=38*10' " + formula}},
          {"xlsx-formula-no-value", of_workbook, {":6: id:", formula}},
          {"xlsx-formula-no-value-id", of_workbook, {"id:", formula}},
          {"xlsx-formula-no-value-str", of_workbook, {"capacity: '=60*10' " + formula}},
          {"xlsx-na-row", of_workbook, {":6: id: the cell holds the error '#N/A'"}},
          {"xlsx-na-row-named", of_workbook, {":6: lat: the cell holds the error '#N/A'"}},
          {"xlsx-number-as-date", of_workbook, {"opening_cost: the cell is the date 2026-05-12"}}});
}

TEST(Readers, GeoJsonKeepsItsTextsAndItsCoordinateSystem) {
  const std::string both = of_geojson + "retailers.geojson";
  const std::string plan = both + " --map plan.geojson >/dev/null 2>&1; head -n 2 plan.geojson";
  expect_all(0, {{"geojson-string-ids", of_geojson + "input.geojson", {"2.10", "02.20", "4655.53"}},
                 {"geojson-string-ids-collide", of_geojson + "input.geojson", {"4655.53"}},
                 {"geojson-numbers-as-text", of_geojson + "input.geojson", {"6344.76"}},
                 {"geojson-epsg-6668-geographic", both, {"4980.67"}},
                 {"geojson-epsg-4647-projected", both, {"5497309.38", "EPSG:4647 is in metres"}},
                 {"geojson-crs-metres", both, {"Warning: depots.geojson: EPSG:25832 is in metres"}},
                 {"geojson-crs-web-mercator", both, {"6450.42"}},
                 {"geojson-crs-web-mercator", plan, {"EPSG::3857", "[1113194.9"}},
                 {"geojson-plan-without-crs", plan, {"EPSG::25832", "[567882.2,5817122.0]"}}});
  expect_all(2, {{"geojson-crs-two-systems", both, {"EPSG:25833", "EPSG:25832"}}});
}

TEST(Readers, APointMayHaveAHeight) {
  expect_all(0, {{"wkt-point-z", of_csv + "input.csv", {"4655.53"}},
                 {"wkt-point-three-numbers", of_csv + "input.csv", {"4655.53"}},
                 {"wkt-point-three-whole", of_csv + "input.csv", {"6516.31"}}});
}

TEST(Readers, WhatOsrmMadeUpIsNamed) {
  expect_all(0,
             {{"osrm-fallback-cells", of_osrm, {"OSRM found no road from 'North' to 'Elm'"}},
              {"osrm-negative-entry", of_osrm, {"negative way from 'Dogwood' to 'Elm'", "5067.67"}},
              {"osrm-snapped-far", of_osrm, {"OSRM moved 'Elm' by 23 km"}},
              {"osrm-snapped-far-wrong-cause", of_osrm, {"OSRM moved 'Elm' by 41 km"}}});
  expect_all(2, {{"osrm-borrowed-row", of_osrm, {"no place of its own for 'Elm'"}},
                 {"osrm-lon-lat-swapped", of_osrm, {"moved every point", "longitude first"}}});
}

TEST(Readers, TablesWithOtherColumnsAreReadOrWarnedOf) {
  expect_all(
      0, {{"depots-without-cost-column", exactly + "--column opening_cost=none", {"opening 0.00"}},
          {"depots-without-cost-column", exactly + "--opening-cost 7000", {"opening 7000.00"}},
          {"pair-list-unknown-titles",
           exactly + "--distances roads.csv",
           {"'km' as the distance from 'i' to 'j'"}},
          {"time-window-columns-unwarned",
           exactly,
           {"'start_time' and 'end_time'. clrip does not model time windows"}}});
  expect_all(2, {{"depots-without-cost-column", exactly, {"--opening-cost N"}}});
}

TEST(Readers, AListOfPairsMayHaveItsDistanceInAnyColumn) {
  const Scratch scratch;
  const std::string sites = scratch.write("s.csv", "id,opening_cost,demand\nD,0,\nA,,1\nB,,1\n");
  for (const char* pairs : {"p,q,km\nD,A,7\nD,B,9\nA,B,4\n", "km,p,q\n7,D,A\n9,D,B\n4,A,B\n",
                            "p,km,q\nD,7,A\nD,9,B\nA,4,B\n"}) {
    EXPECT_TRUE(has(clrip({"solve", "--sites", sites, "--distances", scratch.write("d.csv", pairs),
                           "--set", "objective=distance", "--set", "dispatch_cost=0", "-o", "-"})
                        .out,
                    "\"total_cost\": 20.0"));
  }
}

TEST(Readers, ACellThatIsNoNumberNeverCountsAsNoDemandInSilence) {
  const Scratch scratch;
  scratch.write("depots.csv", "id,x,y,opening_cost\nD,0,0,1\n");
  const std::string network = "depots: depots.csv\nmodel: {products: {tea: {}, oil: {}}}\n";
  const auto solved = [&](bool is_long, const std::string& cell) {
    scratch.write("r.csv", is_long ? "id,x,y\nA,1,1\n" : "id,x,y,tea,oil\nA,1,1," + cell + ",5\n");
    scratch.write("d.csv", "retailer,product,demand\nA,tea," + cell + "\nA,oil,5\n");
    return clrip({"solve", "--algorithm", "hm",
                  scratch.write("n.yaml", network + "retailers: r.csv\n" +
                                              (is_long ? "demands: d.csv\n" : ""))});
  };
  for (const bool is_long : {false, true}) {
    const std::string place = is_long ? "d.csv:2" : "r.csv:2";
    for (const char* cell : {"n/a", "NA", "none", "unlimited", "?"}) {
      const Finished run = solved(is_long, cell);
      EXPECT_EQ(run.exit, 2) << cell;
      EXPECT_TRUE(has(run.err, place));
    }
    const Finished dash = solved(is_long, "-");
    EXPECT_EQ(dash.out, solved(is_long, "0").out);
    EXPECT_TRUE(has(dash.err, place));
  }
}

TEST(Readers, OfACompoundSystemThePositionsCount) {
  const Scratch scratch;
  for (const char* system : {"urn:ogc:def:crs,crs:EPSG::32632,crs:EPSG::5703", "EPSG:32632+5703"}) {
    const std::string sites = scratch.write(
        "s.geojson",
        R"({"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": ")" +
            std::string(system) + R"("}}, "features": [
 {"type": "Feature", "properties": {"id": "D", "opening_cost": 0},
  "geometry": {"type": "Point", "coordinates": [400000, 5000000, 7]}},
 {"type": "Feature", "properties": {"id": "A", "demand": 9},
  "geometry": {"type": "Point", "coordinates": [400600, 5000800, 90]}}]})");
    EXPECT_TRUE(has(clrip({"solve", "--sites", sites, "-o", "-"}).out, "\"length\": 2000.0"));
  }
}

TEST(Readers, AFileOfAnotherKindIsNamedAsSuch) {
  const Scratch scratch;
  const std::string other =
      replace_all(read_text(source("tests/data/files/tiny.vrp")), "CVRP", "GVRP");
  EXPECT_TRUE(
      has(clrip({"solve", scratch.write("g.vrp", other)}).err, "not model the TYPE 'GVRP'"));
  EXPECT_TRUE(has(clrip({"solve", "--sites", scratch.write("a.xlsx", "some,words\n1,2\n")}).err,
                  "this is no workbook"));
}

TEST(Readers, BenchmarksAndTheirCostsAreReadOrExplained) {
  const std::string study = "run study.yaml --out out && clrip export out";
  expect_all(0, {{"best-column-beats-bks",
                  study + " --table instances",
                  {"took 'BKS'", "not 'Best'", ",140,"}},
                 {"best-known-file-names", study + " --table instances", {",140,"}},
                 {"external-solver-writes-sol", study, {",ok,140,"}},
                 {"sol-with-header", "check field.vrp field.sol", {"total cost 140"}},
                 {"vrp-rounded-against-stated-cost",
                  "solve yard.vrp",
                  {"Warning: 'yard' states the cost 8.4", "metric=euclidean"}}});
  expect_all(1, {{"vrp-rounded-against-stated-cost",
                  "check yard.vrp yard.sol",
                  {"fits unrounded distances"}}});
  expect_all(2, {{"orlib-taken-for-prodhon", "solve cap-small.txt", {"taken for Prodhon's format"}},
                 {"vrptw-did-you-mean-cvrp",
                  "solve dawn.vrp",
                  {"time windows, which clrip does not support"}}});
}

TEST(Readers, ACostFarBelowTheBestKnownNamesTheRounding) {
  const Scratch scratch;
  scratch.write("known.csv", "instance,bks\nyard,8.4\n");
  const Finished run = clrip(
      {"run",
       scratch.write(
           "s.yaml",
           "best_known: known.csv\nalgorithms: exact\ninstances: {files: " +
               source("tests/data/readers/vrp-rounded-against-stated-cost/yard.vrp").string() +
               '}'),
       "--out", scratch / "out"});
  EXPECT_TRUE(has(run.err, "The best-known cost of 'yard' is 8.4, but rounded"));
  EXPECT_TRUE(has(join(words_of(run.out), " "),
                  "28.6% less than the best known. That is more likely another problem than a new "
                  "record. Distances are rounded"));
}

TEST(Readers, ASolverOfVrplibNeedsNoWrapper) {
  const Scratch scratch;
  scratch.write("field.vrp", read_text(source("tests/data/readers/sol-with-header/field.vrp")));
  const std::string spec = scratch.write(
      "s.yaml", R"(
instances: [files: field.vrp, generate: {depots: 2, retailers: 3}]
algorithms:
  - {name: converted, command: [')" CLRIP_PROGRAM
                R"(', solve, '{instance_vrp}', --format, vrplib, -o, '{output}']}
  - {name: original, command: [')" CLRIP_PROGRAM
                R"(', solve, '{instance_file}', --format, vrplib, -o, '{output_folder}/field.sol']}
  - {name: own_key, command: [')" CLRIP_PROGRAM
                R"(', solve, '{instance_file}', -o, '{output}'], instance_file: field.vrp})");
  EXPECT_EQ(clrip({"run", spec, "--out", scratch / "out"}).exit, 1);
  std::string failures;
  for (const Row& row : parse_csv(clrip({"export", scratch / "out"}).out)) {
    if (row.at("instance") == "field") {
      EXPECT_EQ(row.at("cost"), "140");
    }
    failures += row.at("message");
  }
  EXPECT_TRUE(has(failures, "cannot describe an instance with several depots"));
  EXPECT_TRUE(has(failures, "this instance was generated, so it has no file"));
}

}  // namespace
}  // namespace clrip::test
