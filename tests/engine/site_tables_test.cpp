#include "engine/files/instance_file.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/files/review.hpp"
#include "engine/files/sites/coordinate_systems.hpp"
#include "engine/files/sites/degrees.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/workbooks.hpp"

namespace clrip::test {
namespace {

using TextPairs = std::vector<std::pair<std::string, std::string>>;

const std::string depot_rows = "D1,37.5,127,1500\nD2,35.25,129,1200\n";
const std::string retailer_rows = "R1,37.75,126.75,400\nR2,35.5,129.25,300\nR3,36.5,127.5,200\n";
const std::string clean_depots = "id,lat,lon,opening_cost\n" + depot_rows;
const std::string clean_retailers = "id,lat,lon,demand\n" + retailer_rows;

class SiteTables : public testing::Test {
 protected:
  /// Each pair is a key of the instance and its file's content.
  Instance load(const TextPairs& tables, const std::string& more = "") {
    std::string yaml = more + '\n';
    for (const auto& [key, bytes] : tables) yaml += key + ": " + scratch.write(key, bytes) + '\n';
    Reading reading;
    Instance instance = load_instance(scratch.write("i.yaml", yaml), {}, &reading);
    review(instance, reading);
    facts = join(reading.facts, "\n");
    warnings = join(reading.warnings, "\n");
    return instance;
  }

  Instance with_depots(const std::string& bytes, const std::string& more = "") {
    return load({{"depots", bytes}, {"retailers", clean_retailers}}, more);
  }

  Instance with_retailers(const std::string& bytes) {
    return load({{"depots", clean_depots}, {"retailers", bytes}});
  }

  Instance with_distances(const std::string& bytes) {
    return load({{"depots", clean_depots}, {"retailers", clean_retailers}, {"distances", bytes}});
  }

  /// The depots with one more column, whose cells are 600.
  Instance with_column(const std::string& title, const std::string& more = "") {
    return with_depots(
        "id,lat,lon,opening_cost," + title + '\n' + replace_all(depot_rows, "\n", ",600\n"), more);
  }

  Scratch scratch;
  std::string facts;
  std::string warnings;
  const std::string expected = instance_to_yaml(with_retailers(clean_retailers));
};

TEST_F(SiteTables, SayWhatWasReadAndSkipped) {
  with_depots("Name,Latitude,lon,Fixed cost,Owner\nD1,37.5,127,1500,Kim\n",
              "model: {holding_cost: 0.5}");
  EXPECT_TRUE(has(facts,
                  "depots: read 1 depot, with 'Name' as id, 'Latitude' as lat, lon and 'Fixed "
                  "cost' as opening_cost. Skipped 'Owner'."));
  EXPECT_TRUE(has(facts, "great circles"));
  EXPECT_TRUE(has(facts, "still the paper's: vehicle_capacity=300"));
  EXPECT_FALSE(has(facts, "holding_cost"));
  EXPECT_EQ(warnings, "");
}

TEST_F(SiteTables, ACapacityIsReadOrElseWarnedOf) {
  for (const char* title :
       {"Depot capacity", "MaxCapacity", "capacity_tonnes", "Cap.", "Storage capacity (pallets)"}) {
    EXPECT_EQ(with_column(title).depots[0].capacity, 600) << title;
    EXPECT_EQ(warnings, "") << title;
  }
  for (const char* title : {"Truck capacity", "Max throughput", "수용량"}) {
    EXPECT_EQ(with_column(title).depots[0].capacity, unlimited) << title;
    EXPECT_TRUE(has(warnings, "depots:1: skipped '" + std::string(title) +
                                  "', and the depots have no capacity. Say --column"));
  }
  EXPECT_EQ(with_column("Depot capacity", "csv: {columns: {capacity: none}}").depots[0].capacity,
            unlimited);
  EXPECT_EQ(warnings, "");
  with_column("Zip code");
  EXPECT_EQ(warnings, "");
}

TEST_F(SiteTables, TwoColumnsThatCouldServeAreAskedAboutOrWarnedOf) {
  EXPECT_EQ(
      with_depots("id,lat,lon,Cost,Annual fixed costs\nD,37,127,2,900\n").depots[0].opening_cost,
      900);
  EXPECT_TRUE(has(
      warnings,
      "took 'Annual fixed costs' as opening_cost, and not 'Cost'. --column opening_cost=TITLE"));
  with_depots("id,lat,lon,Cost (per unit)\nD,37,127,2\n");
  EXPECT_TRUE(has(warnings, "may be something else"));
  EXPECT_TRUE(
      has(error_of([&] { with_retailers("id,lat,lon,Demand 2025,Demand 2026\nR,37,127,1,2\n"); }),
          "retailers:1: two columns could be demand, 'Demand 2025' and 'Demand 2026'; name the "
          "right one with --column"));
  EXPECT_EQ(with_retailers("id,lat,lon,Demand SD,Mean demand\nR,37,127,1,2\n").retailers[0].demand,
            2);
  load({{"depots", "id,lat,lon,Rent per week\n" + depot_rows},
        {"retailers", "id,lat,lon,Annual demand\n" + retailer_rows}});
  EXPECT_TRUE(has(warnings, "'Annual demand' is for a year, but 'Rent per week' for a week"));
}

TEST_F(SiteTables, AsPeopleWriteThemTheyGiveTheCleanResult) {
  for (const std::string& variant : std::vector<std::string>{
           clean_retailers +
               "\nSource: our own count, 2026, unaudited, made up, all of it\n* in cases\n",
           clean_retailers + ",,,900\nChecked\n",
           clean_retailers + "Grand total,,,900\nAverage,,,300\n",
           replace_all(clean_retailers, "R3", "Subtotal north,,,700\nR3") +
               "Subtotal south,,,200\nTotal,,,900\n",
           "Store no.,Store latitude,Store longitude,Weekly demand\n" + retailer_rows,
           "Town,lat,lon,demand\n" +
               replace_all(replace_all(replace_all(retailer_rows, "R1", "X"), "R2", "X"), "R3",
                           "Y"),
           "id;GPS;demand\nR1;37.75, 126.75;400\nR2;35°30'N 129°15'E;300\n" +
               std::string("R3;POINT (127.5 36.5);200\n"),
           "id;Lon/Lat;demand\nR1;126,75 / 37,75;400\nR2;129.25/35.5;300\nR3;127.5 36.5;200\n",
           "id,Type,lat,lon,demand\nR1,warehouse,37.75,126.75,400\nR2,store,35.5,129.25,300\n" +
               std::string("R3,store,36.5,127.5,200\n"),
           "id,lat,lon,demand\n,°N,°E,m3 a week\n" + retailer_rows,
           "id,lat,lon,demand\n,-,-,-\n" + retailer_rows,
           "id,lat,lon,demand\ncode,[deg],[deg],(1000 t)\n" + retailer_rows,
           replace_all(replace_all(clean_retailers, "400", "４００"), "35.5", "３５．５"),
           "id,WKT,demand\nR1,SRID=4326;POINT ZM (126.75 37.75 1 2),400\n" +
               std::string("R2,MULTIPOINT ((129.25 35.5)),300\nR3,PointZ(127.5 36.5 0),200\n")}) {
    EXPECT_EQ(instance_to_yaml(with_retailers(variant)), expected) << variant;
    EXPECT_EQ(warnings, "") << variant;
  }
  EXPECT_EQ(instance_to_yaml(with_retailers(clean_retailers + "R4,36,128,0\n")), expected);
  EXPECT_TRUE(has(warnings, "left out 1 retailer with a demand of 0: 'R4'"));
  with_retailers(clean_retailers + "R4\n");
  EXPECT_TRUE(has(warnings, "retailers:5: 'R4' has no figures"));
  for (const char* row :
       {"R4,,,50\n", "\nR4,,,900\n", "R4,36,128\n", "R4,36\n", "\nR4,36,128\n",
        "The shop in the north,36,128\n", "New: R4,36\n", "\nR4,36°N,128°E\n", "\nR4,,,５０\n"})
    EXPECT_TRUE(has(error_of([&] { with_retailers(clean_retailers + row); }), ": this ")) << row;
}

TEST_F(SiteTables, OneTableGivesBothRoles) {
  const auto table = [&](const std::string& depot_end, const std::string& retailer_end) {
    return "id,lat,lon,Fixed cost,demand,Kind\n" + replace_all(depot_rows, "\n", depot_end) +
           "R1,37.75,126.75,#,400,@\nR2,35.5,129.25,#,300,@\nR3,36.5,127.5,#,200," + retailer_end;
  };
  for (const auto& [filler, type] :
       TextPairs{{"", ""}, {"0", ""}, {"-", "Kiosk"}, {"7", "Customer"}}) {
    const std::string text =
        replace_all(replace_all(table(',' + filler + ",DC\n", type), "#", filler), "@", type);
    EXPECT_EQ(instance_to_yaml(load({{"sites", text}})), expected) << text;
    EXPECT_EQ(instance_to_yaml(with_depots(text)), expected) << text;
  }
  const Instance both = load({{"sites", "City,Demand,Fixed cost\nA,5,10\nB,6,0\nC,7,\n"},
                              {"distances", ",A,B,C\nA,,1,2\nB,3,,4\nC,5,6,\n"}});
  EXPECT_TRUE(has(warnings, "sites:3: this row has a demand and an opening cost of 0"));
  EXPECT_EQ(*both.distances, (std::vector<double>{0, 1, 2, 0, 1, 3, 0, 4, 3, 0, 5, 6, 0,
                                                  5, 6, 0, 1, 2, 0, 0, 3, 0, 4, 0, 0}));
}

TEST_F(SiteTables, ImplausiblePositionsAreNamed) {
  for (const auto& [row, doubt] :
       TextPairs{{"R4,0,0,5\n", "retailer 'R4' is at 0, 0"},
                 {"R4,-36,128,5\n", "'R4' is 8"},
                 {"R4,36,-128,5\n", "the wrong sign of longitude"},
                 {"R4,3.6,128,5\n", "retailer 'R4' is far from all other sites"}}) {
    with_retailers(clean_retailers + row);
    EXPECT_TRUE(has(warnings, doubt));
  }
  const std::string german = "id,lat,lon,demand\nA,50.9,7,1\nB,51.3,12.4,1\nC,48.1,11.6,1\n";
  load({{"depots", "id,lat,lon,cost\nD,50.1,8.7,1\n"}, {"retailers", german + "E,13.4,52.5,1\n"}});
  EXPECT_TRUE(has(warnings, "retailer 'E' is 5") && has(warnings, "swapped"));
  load({{"sites", "id,lat,lon,cost,demand\nDelhi,77.2,28.6,1,1\nAgra,78,27.2,1,1\n"}});
  EXPECT_TRUE(has(warnings, "near a pole"));
  // A made-up plane, and a whole continent with one site in a far corner.
  for (const char* sound : {"id,x,y,cost,demand\nA,0,0,1,1\nB,12.5,40,1,1\nC,35,7.25,1,1\n",
                            "id,lat,lon,cost,demand\nA,40.7,-74,1,1\nB,41.9,-87.6,1,1\nC,33.7,-84."
                            "4,1,1\nD,29.8,-95.4,1,1\nE,47.6,-122.3,1,1\n"}) {
    load({{"sites", sound}});
    EXPECT_EQ(warnings, "");
  }
}

TEST_F(SiteTables, AWorkbookGivesTheCleanResult) {
  const std::string strings =
      "<si><r><t>R</t></r><r><t>1</t></r><rPh><t>guide</t></rPh></si><si><t>37,75</t></si>";
  const std::string sparse =
      rows_of("Our stores") +
      R"(<row r="3"><c r="AA3" t="str"><v>id</v></c><c t="str"><v>lat</v></c><c t="str"><v>lon</v></c><c t="str"><v>demand</v></c></row>)" +
      R"(<row r="4"><c r="AA4" t="s"><v>0</v></c><c t="s"><v>1</v></c><c><v>126.75</v></c><c><f>4*100</f><v>4E2</v></c></row>)" +
      replace_all(rows_of("R2,35.5,129.25,300\nR3,36.5,127.50000000000000001,200"), "<row><c",
                  "<row><c r=\"AA\"");
  for (const std::vector<MadeUpSheet>& sheets :
       std::vector<std::vector<MadeUpSheet>>{{{"Notes", rows_of("Demand is made up")},
                                              {"Sheet2", sparse},
                                              {"Sheet1", rows_of(clean_depots)}},
                                             {{"Stores", rows_of(clean_retailers)},
                                              {"Old stores", sparse, true},
                                              {"Last year", sparse},
                                              {"Warehouses", rows_of(clean_depots)}}}) {
    EXPECT_EQ(instance_to_yaml(load({{"sites", workbook_of(sheets, strings)}})), expected);
    EXPECT_TRUE(has(facts, "skipped the sheet '"));
  }
  const std::string two = workbook_of(
      {{"A", rows_of(clean_retailers)}, {"B #2", rows_of(clean_retailers + "R4,1,x,2")}});
  EXPECT_TRUE(has(error_of([&] { with_retailers(two); }),
                  "which sheet has the retailers, of 'A' and 'B #2'? Name it"));
  EXPECT_EQ(instance_to_yaml(load({{"depots", clean_depots}}, "retailers: retailers#a")), expected);
  EXPECT_TRUE(has(error_of([&] {
                    load({{"depots", clean_depots}}, "retailers: 'retailers#B #2'");
                  }),
                  "retailers#B #2:5: lon: expected degrees"));
}

TEST_F(SiteTables, AWorkbooksCellsKeepTheirKinds) {
  const auto with_cells = [&](const std::string& cells, const std::string& more = "",
                              const std::string& merged = "") {
    const std::string rows =
        rows_of("id,lat,lon,demand\nA,37.5,127,5") + "<row><c><v>7</v></c>" + cells + "</row>";
    return with_retailers(workbook_of({{"S", rows, false, merged}}, "", more)).retailers;
  };
  const std::string place = "<c><v>36</v></c><c><v>128</v></c>";
  // 37°30'36" as hours, and 127°30' as minutes.
  const Retailer timed =
      with_cells(
          R"(<c s="2"><v>1.5629166666666667</v></c><c s="4"><v>0.08854166666666667</v></c><c s="3"><v>2</v></c>)")
          .at(1);
  EXPECT_DOUBLE_EQ(timed.at.y, 37.51);
  EXPECT_EQ(timed.at.x, 127.5);
  EXPECT_EQ(with_cells(place + R"(<c s="5"><v>46154</v></c>)").at(1).demand, 46154);
  const std::string date = place + R"(<c s="1"><v>59</v></c>)";
  EXPECT_TRUE(
      has(error_of([&] { with_cells(date); }), "S:3: demand: the cell is the date 1900-02-28"));
  EXPECT_TRUE(
      has(error_of([&] { with_cells(date, R"(<workbookPr date1904="1"/>)"); }), "1904-02-29"));
  EXPECT_TRUE(has(error_of([&] { with_cells(place + R"(<c s="2"><v>0.5</v></c>)"); }),
                  "the time 12:00:00"));

  // A range may reach far past the last row.
  EXPECT_EQ(with_cells(place, "", "D2:E900").at(1).demand, 5);
  EXPECT_EQ(with_cells(place + R"(<c t="str"><v>1,200</v></c>)").at(1).demand, 1200);
  EXPECT_TRUE(has(warnings, "S:3: demand: '1,200' is text, and was read with the point"));

  const std::string awaits = R"(<calcPr fullCalcOnLoad="1"/>)";
  const std::string zero = "<c><f>B1*0</f><v>0</v></c>";
  EXPECT_EQ(with_cells(place + zero).size(), 1U);
  EXPECT_TRUE(has(error_of([&] { with_cells(place + zero, awaits); }), "never calculated"));
  EXPECT_EQ(with_cells("<c><f>6*6</f><v>36</v></c><c><v>128</v></c>" + zero, awaits).size(), 1U);
  EXPECT_TRUE(has(warnings, "S:3: a formula here gives 0 or nothing"));
  for (const char* harmless :
       {R"(<c t="str"><f>IF(A1,"",1)</f><v></v></c>)", R"(<c r="D5"><f>SUM(D2:D4)</f></c>)"}) {
    const std::string rows =
        rows_of(std::string(trim(clean_retailers))) + "<row>" + harmless + "</row>";
    EXPECT_EQ(instance_to_yaml(with_retailers(workbook_of({{"S", rows}}))), expected);
  }
  EXPECT_TRUE(has(error_of([&] { with_retailers(clean_retailers + "\n#N/A,#N/A\n"); }),
                  ":6: id: the cell holds the error"));
}

TEST_F(SiteTables, ACoordinateSystemIsUsedOrRefusedByName) {
  const auto in_system = [&](const std::string& name, const std::string& more = "") {
    return load({{"sites", R"({"crs": {"type": "name", "properties": {"name": ")" + name +
                               R"("}}, "features": [
      {"properties": {"demand": 1, "cost": 2}, "geometry": {"type": "Point", "coordinates": [10, 50]}}]})"}},
                more);
  };
  for (const char* degrees :
       {"urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4269", "urn:ogc:def:crs:EPSG:9.0:7844"})
    EXPECT_EQ(in_system(degrees).model.metric, Metric::great_circle) << degrees;
  EXPECT_EQ(in_system("http://www.opengis.net/def/crs/EPSG/0/2263").coordinate_system, "EPSG:2263");
  EXPECT_TRUE(has(warnings, "EPSG:2263 is in feet"));
  in_system("EPSG:27700", "model: {distance_cost: 0.001}");
  EXPECT_EQ(warnings, "");
  EXPECT_TRUE(has(error_of([&] { in_system("EPSG:3395"); }), "EPSG:3395 is a map of the world"));
  EXPECT_TRUE(
      has(error_of([&] { in_system("ESRI:54009"); }), "ESRI:54009 is no coordinate system that"));
  EXPECT_EQ(in_system("EPSG:3857", "model: {metric: euclidean}").depots[0].at.y, 50);
  // The worked example of IOGP's Guidance Note 7-2: 24°22'54.433"N, 100°20'W.
  const Point degrees = from_web_mercator({-11169055.58, 2800000});
  EXPECT_NEAR(degrees.x, -100 - 1.0 / 3, 1e-6);
  EXPECT_NEAR(degrees.y, 24 + 22 / 60.0 + 54.433 / 3600, 1e-6);
  EXPECT_NEAR(to_web_mercator(degrees).y, 2800000, 0.01);
}

TEST_F(SiteTables, TheLibraryGivesTheProgramsWarnings) {
  with_retailers(clean_retailers + "R4,0,0,5\n");
  std::vector<std::string> given;
  read_instance(scratch / "i.yaml", given);
  EXPECT_EQ(join(given, "\n"), warnings);
  testing::internal::CaptureStderr();
  read_instance(scratch / "i.yaml");
  EXPECT_TRUE(has(testing::internal::GetCapturedStderr(), "Warning: retailer 'R4' is at 0, 0"));
}

TEST_F(SiteTables, ADamagedOrSwollenWorkbookIsRefused) {
  const auto book = [](const std::string& rows, const std::string& strings = "") {
    return workbook_of({{"S", rows_of(clean_retailers) + rows}}, strings);
  };
  std::string many_cells = "<row>";
  for (int i = 0; i < 140; ++i) many_cells += R"(<c t="s"><v>0</v></c>)";
  for (const auto& one : TextPairs{
           {book("").substr(0, 300), "retailers: the workbook is damaged or cut short"},
           {book("<row>"), "mismatched tag"},
           {book(R"(<row><c t="s"><v>7</v></c></row>)"), "retailers#S:6: the workbook is damaged"},
           {book(R"(<row r="2"><c><v>7</v></c></row>)"), "out of order"},
           {book("<row><c><v>4</v></c><c><v>36</v></c><c><v>127</v></c><c><f>A1</f></c></row>"),
            "retailers#S:6: demand: '=A1' is a formula that was never calculated"},
           {book(std::string(max_file_bytes, ' ')),
            "unpacked, it is larger than the limit of 128 MB"},
           {book(many_cells + "</row>", "<si><t>" + std::string(1'000'000, 'x') + "</t></si>"),
            "larger than the limit"},
           {"\xd0\xcf\x11\xe0", "an old .xls workbook"}}) {
    EXPECT_TRUE(has(error_of([&] { with_retailers(one.first); }), one.second));
  }
}

TEST_F(SiteTables, GeoJsonTakesThePositionFromItsGeometry) {
  const auto one = [](const std::string& geometry, const std::string& top = "") {
    return "{" + top + R"("features": [)" + '\n' +
           R"({"id": "007", "properties": {"lat": 1, "demand": 1.125, "cost": 2, "note": null}, "geometry": )" +
           geometry + "}]}";
  };
  const std::string point = R"({"type": "MultiPoint", "coordinates": [[127, 37.5, 80]]})";
  EXPECT_TRUE(has(instance_to_yaml(with_retailers(one(point))),
                  R"({id: "007", lat: 37.5, lon: 127, demand: 1.125})"));
  EXPECT_EQ(
      load({{"sites",
             one(point, R"("crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::5179"}}, )")}})
          .model.metric,
      Metric::euclidean);
  EXPECT_TRUE(has(error_of([&] { with_retailers(one("null")); }),
                  "retailers:2: this feature has no point"));
  EXPECT_TRUE(has(
      error_of([&] { with_retailers(one(R"({"type": "Point", "coordinates": [37.5, 127]})")); }),
      "retailers:2: lat: '127' is not from -90 to 90"));
}

TEST_F(SiteTables, TheMatricesOfOsrmAndQgisAreReadInKilometres) {
  const std::string folder = source("tests/data/files/");
  const std::vector<double> kilometres =
      *with_distances(read_text(folder + "m-distances.csv")).distances;
  const std::string qgis = read_text(folder + "m-qgis-distances.csv");
  EXPECT_EQ(
      *with_distances(replace_all(replace_all(qgis, "\n", "000\n"), "Distance000", "Distance"))
           .distances,
      kilometres);
  EXPECT_TRUE(has(facts, "with metres as kilometres"));
  with_distances(replace_all(replace_all(qgis, "\n", "000\n"), "InputID,TargetID,Distance000",
                             "from,to,distance"));
  EXPECT_TRUE(has(warnings, "seem to be in metres"));

  // The same answer serves sites in another order, and a part of them.
  const std::string osrm = read_text(folder + "osrm-table.json");
  const Instance part =
      load({{"depots", "id,lat,lon,cost\nD2,35.25,129,1\n"},
            {"retailers", "id,lat,lon,demand\nR3,36.5,127.5,1\nR1,37.75,126.75,1\n"},
            {"distances", osrm}});
  EXPECT_EQ(*part.distances, (std::vector<double>{0, 150, 190, 150, 0, 340, 190, 340, 0}));
  EXPECT_EQ(with_distances(replace_all(osrm, "36000.0", "null")).distances->at(4 * 5 + 1), no_road);
  EXPECT_TRUE(has(warnings, "no road from 'D2' to 'R2'"));
  for (const auto& one : TextPairs{
           {replace_all(osrm, "distances", "durations"), "?annotations=distance"},
           {replace_all(osrm, "126.75", "120"), "no place in the table is near 'R1'"},
           {R"({"distances": [[0, 1], [1, 0]]})", "the table is for 2 sites, but there are 5"}}) {
    EXPECT_TRUE(has(error_of([&] { with_distances(one.first); }), one.second));
  }
}

TEST(Degrees, AreReadAsPeopleWriteThem) {
  for (const char* north : {"37.7625", "37,7625°", "37.7625 N", "n37.7625", "37°45'45\"N",
                            "37º 45′ 45″", "N 37° 45.75'", "37:45:45", "37 45 45 N", "37°45'45''"})
    EXPECT_NEAR(parse_degrees(north, Axis::latitude).value_or(0), 37.7625, 1e-12) << north;
  for (const char* west : {"-0°30'", "0°30'W", "W 0.5", "\u22120.5°"})
    EXPECT_EQ(parse_degrees(west, Axis::longitude), -0.5) << west;
  for (const char* wrong :
       {"", "N", "37°E", "-37°S", "37°60'", "37.5°30'", "37'45°", "1 2 3 4", "37°45'45\"x"})
    EXPECT_FALSE(parse_degrees(wrong, Axis::latitude)) << wrong;
  EXPECT_FALSE(split_position("1 2 3", false));
}

}  // namespace
}  // namespace clrip::test
