#include "engine/files/documents/yaml.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/support/text.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

const std::string clean_csv = "id,x,y,demand\nA,1.5,-2,1200\nB,3,4.25,80\n";

class Csv : public testing::Test {
 protected:
  [[nodiscard]] Instance with_retailers(const std::string& bytes,
                                        const std::string& more = "") const {
    scratch.write("r.csv", bytes);
    return load_instance(scratch.write(
        "i.yaml", "depots: [{id: D, x: 0, y: 0, opening_cost: 1}]\nretailers: r.csv\n" + more));
  }

  [[nodiscard]] std::vector<double> matrix(const std::string& bytes) const {
    scratch.write("m.csv", bytes);
    return *with_retailers(clean_csv, "distances: m.csv").distances;
  }

  [[nodiscard]] std::string first_id(const std::string& id, const std::string& more = "") const {
    return with_retailers(replace_all(clean_csv, "A", id), more).retailers[0].id;
  }

  Scratch scratch;
};

std::string utf16(const std::string& ascii, bool is_little) {
  std::string bytes;
  for (const char c : ascii) bytes += is_little ? std::string{c, '\0'} : std::string{'\0', c};
  return bytes;
}

TEST_F(Csv, AsSpreadsheetsSaveItGivesTheCleanResult) {
  const std::string expected = instance_to_yaml(with_retailers(clean_csv));
  EXPECT_TRUE(has(expected, "{id: \"A\", x: 1.5, y: -2, demand: 1200}"));
  const std::string cluttered =
      "Stores, 2026,,\n,,,\n,DEMAND (t),Note,Y,Store ID,X\n"
      ",1200,\"a, \"\"b\"\"\nc\",-2,A,1.5\n,,,,\n\n"
      ",80,5\" pipe,4.25,B,3,,\n";
  const std::string tabs = replace_all(replace_all(clean_csv, ",", "\t"), "\n", "\r\n");
  for (const std::string& variant : std::vector<std::string>{
           "\ufeff" + clean_csv, "\xff\xfe" + utf16(tabs, true), utf16(clean_csv, false),
           replace_all(clean_csv, "\n", "\r"), clean_csv.substr(0, clean_csv.size() - 1),
           "sep=;\nid;x;y;demand\nA;1,5;-2;1.200\nB;3;4,25;80,00\n",
           "\"id\",\"x\",\"y\",\"demand\"\n\"A\",\"1,5\",-2,\"1\u00a0200\"\n B , 3 ,\"4,25\",80\n",
           "id,x,y,demand\nA,1.5,\u22122,\"$1,200.00\"\nB,3,4.25,8.0E+01\n", cluttered,
           clean_csv + "Total,4.5,2.25,1280\n", clean_csv + "합계,,,1280\n",
           replace_all(clean_csv, "demand", "Demand（t）"),
           "id,x,y,demand\nA,1.5,-2,1200\nid,x,y,demand\nB,3,4.25,80\n"}) {
    EXPECT_EQ(instance_to_yaml(with_retailers(variant)), expected) << variant;
  }
  EXPECT_EQ(instance_to_yaml(
                with_retailers("매장,x,y,demand,수요 (상자)\nA,1.5,-2,7,1200\nB,3,4.25,7,80\n",
                               "csv: {columns: {id: 매장, demand: 수요 (상자)}}")),
            expected);
}

TEST_F(Csv, ACodePageIsDetectedWhereItIsClearAndAskedForWhereNot) {
  EXPECT_EQ(first_id("K\xf6ln Gr\xf6\337e"), "Köln Größe");
  EXPECT_EQ(first_id("\xbc\xad\xbf\xef\xba\xce\xbb\xea"), "서울부산");
  const std::string aarhus = "\xc5rhus";
  EXPECT_TRUE(has(
      error_of([&] { static_cast<void>(first_id(aarhus)); }),
      "r.csv:2: not UTF-8, and the encoding is not clear (this is 'Århus' in windows-1252, and"));
  EXPECT_EQ(first_id(aarhus, "csv: {encoding: windows-1252}"), "Århus");
  EXPECT_EQ(first_id("\xbc\xad\xbf\xef", "csv: {encoding: CP949}"), "서울");
  EXPECT_EQ(first_id("Århus", "csv: {encoding: cp949}"), "Århus");
  // Polish, Russian, Japanese, Chinese, and UTF-8 with a stray byte.
  for (const char* other : {"\xa3\363d\x9f", "\xcc\xee\xf1\xea\xe2\xe0", "\x93\x8c\x8b\x9e",
                            "\xb1\xb1\xbe\xa9\xb3\xc9\xb6\xbc\xba\xa3\xbf\xda", "Köln\xe9"}) {
    EXPECT_TRUE(has(error_of([&] { static_cast<void>(first_id(other)); }), "--encoding"));
  }
  EXPECT_TRUE(has(error_of([&] { static_cast<void>(first_id("A", "csv: {encoding: ansi}")); }),
                  "i.yaml:3: encoding"));
}

TEST_F(Csv, ErrorsNameTheFileTheLineAndTheCause) {
  for (const auto& one :
       Cases{{"", "r.csv: the file is empty"},
             {"PK\x03\x04", "r.csv: the workbook is damaged"},
             {"id,x,y,demand\n", "r.csv:1: no rows"},
             {"Title\nid,x,y,volume\nA,1,2,3\n", "r.csv:2: the header lacks the column demand"},
             {"id,x,y,demand,Demand\nA,1,2,3,4\n", "r.csv:1: two columns could be demand"},
             {"id,x,y,demand,lead time maen\nA,1,2,3,4\n", "r.csv:1: is 'lead time maen' meant"},
             {clean_csv + "C,1,5,2,9\n", "r.csv:4: 5 fields under a header of 4"},
             {clean_csv + "C,1,2\n", "r.csv:4: this row has no demand"},
             {clean_csv + "Total,,,999\n", "r.csv:4: this site has no x"},
             {clean_csv + "A,1,2,3\n", "r.csv:4: id: 'A' is already used on line 2"},
             {clean_csv + "C,1,2,#N/A\n", "r.csv:4: demand: the cell holds the error '#N/A'"},
             {clean_csv + "\"C,1,2,3\n", "r.csv:4: a quotation mark is not closed"},
             {clean_csv + "\"C,1,2,3\n\"D\",1,2,3\n", "r.csv:4: a quotation mark is not closed"},
             {clean_csv + "C,1,2,\"3,5\"\n",
              "r.csv:4: demand: '3,5' does not go with this file's decimal point"},
             {"id\tx\ty\tdemand\nA\t1\t2\t1.200\n", "r.csv:2: demand: '1.200' may be a decimal"},
             {"id,x,y,demand\nA,1,2,\"1,200\"\n", "--decimal"},
             {"id,lat,lon,demand\nA,1,2,3\n", "r.csv:2: this site has no x"}}) {
    EXPECT_TRUE(has(error_of([&] { static_cast<void>(with_retailers(one.first)); }), one.second));
  }
  const std::string unclear = "id;x;y;demand\nA;1;2;1.200\n";
  EXPECT_EQ(with_retailers(unclear, "csv: {decimal: comma}").retailers[0].demand, 1200);
  EXPECT_EQ(with_retailers(unclear, "csv: {decimal: point}").retailers[0].demand, 1.2);
}

TEST_F(Csv, LatitudesAndLongitudesChooseTheGreatCircle) {
  const auto load = [&](const std::string& columns, const std::string& values,
                        const std::string& model) {
    scratch.write("s.csv", "Name,Opening cost,Demand," + columns + "\nS,1,1," + values + '\n');
    return load_instance(scratch.write("i.yaml", "depots: s.csv\nretailers: s.csv\n" + model));
  };
  const Instance instance = load("Longitude,Latitude", "127,37.5", "");
  EXPECT_EQ(instance.model.metric, Metric::great_circle);
  EXPECT_TRUE(has(instance_to_yaml(instance), "lat: 37.5, lon: 127"));
  EXPECT_TRUE(has(error_of([&] { load("lat,lng", "127,37.5", ""); }),
                  "s.csv:2: lat: '127' is not from -90 to 90"));
  EXPECT_TRUE(has(error_of([&] { load("lat,lon", "1,2", "model: {metric: euclidean}"); }),
                  "i.yaml:3: metric"));
  EXPECT_TRUE(has(error_of([&] { load("x,y,lat,lon", "1,2,3,4", ""); }), "has both"));
  EXPECT_EQ(load("x,y,lat,lon", "1,2,3,4", "model: {metric: euclidean}").depots[0].at.x, 1);
  EXPECT_EQ(load("x,y,lat,lon", "1,2,3,4", "model: {metric: great_circle}").depots[0].at.x, 4);
  EXPECT_TRUE(has(error_of([&] { load("town", "Seoul", ""); }), "s.csv:2: the sites need x and y"));
}

TEST_F(Csv, AMatrixIsReadInEveryUsualLayout) {
  const std::vector<double> one_way = {0, 4.5, 3, 6, 0, 5, 1, 2, 0};  // A, B, D.
  for (const char* layout :
       {",D,A,B\nD,0,1,2\nA,3,0,4.5\nB,5,6,0\n",
        "Roads;;\n;from / to;B;Z;A;D\n;A;4,5;9;-;3\n;Z;9;;9;9\n;D;2;9;1;\n;B;;9;6;5\n",
        "\"D\",\"A\",\"B\"\n\"D\",0,1,2\n\"A\",3,0,4.5\n\"B\",5,6,0\n",
        "d,a,b,Site\n0,1,2,D\n3,0,4.5,A\n5,6,0,B\n",
        "To,From,km,min\nA,D,1,9\nB,D,2,9\nD,A,3,9\nB,A,4.5,9\nD,B,5,9\nA,B,6,9\nZ,A,7,9\n"}) {
    EXPECT_EQ(matrix(layout), one_way) << layout;
  }
  EXPECT_EQ(*with_retailers(clean_csv, "distances: [[0, 1, 2], 3 0 4.5, [5, 6, 0]]").distances,
            one_way);
  for (const char* half : {",D,A\nA,1\nB,2,3\n", "from,to,distance\nD,A,1\nB,D,2\nA,B,3\n"}) {
    EXPECT_EQ(matrix(half), (std::vector<double>{0, 3, 1, 3, 0, 2, 1, 2, 0})) << half;
  }
}

TEST_F(Csv, AMatrixWithAGapOrADoubtIsRefused) {
  for (const auto& one : Cases{
           {",D,A,B\nD,0,1,2\nA,3,0,4\nB,5\n", "m.csv: the distance from 'B' to 'A' is missing"},
           {",D,A,B\nD,0,1,2\nA,3,0,4\nBee,5,6,0\n",
            "m.csv: no distance from 'B' is given; is its id spelt the same here?"},
           {",D,A,B\nD,0,1,2\nA,3,0,-4\nB,5,6,0\n", "m.csv:3: distance: expected a number from 0"},
           {",D,A,B\nD,0,1,2\nA,3,0,4,5\nB,5,6,0\n", "m.csv:3: 5 fields under a header of 4"},
           {",D,A,B\nD,0,0,0\nA,3,0,0\nB,5,6,0\n", "half the distances are 0"},
           {"0,1,2\n3,0,4\n5,6,0\n", "m.csv:1: expected a header with the sites' ids"},
           {"from,to,minutes\nD,A,1\n", "m.csv:1: the header lacks the column distance"},
           {"from,to,km\nD,A,1\nD,A,2\n",
            "m.csv:3: the distance from 'D' to 'A' is given twice"}}) {
    EXPECT_TRUE(has(error_of([&] { static_cast<void>(matrix(one.first)); }), one.second));
  }
  EXPECT_TRUE(has(error_of([&] { static_cast<void>(first_id("D", "distances: m.csv")); }),
                  "'D' is both a depot and a retailer"));
}

TEST(Matrix, ReadsBackBitForBitWithAndWithoutCoordinates) {
  Random random(6);
  Instance instance = generated(3, 7);
  move_to_the_date_line(instance);
  add_random_matrix(random, instance, false);
  for (const bool has_positions : {true, false}) {
    instance.has_positions = has_positions;
    const Instance again = instance_from(parse_yaml(instance_to_yaml(instance), {}));
    EXPECT_EQ(*again.distances, *instance.distances);
    EXPECT_EQ(again.has_positions, has_positions);
    EXPECT_EQ(instance_to_yaml(again), instance_to_yaml(instance));
  }
}

}  // namespace
}  // namespace clrip::test
