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
    EXPECT_TRUE(has(error_of([&] { solve(instance, {"exact"}); }),
                    "does not support the distance objective"));
  }
  const Instance real = read_instance(scratch.write("b.dat", replace_all(dat, "\n0\r", "\n1\r")));
  EXPECT_TRUE(close(evaluate(real, one_route).cost.total(), 1505 + std::sqrt(2) + std::sqrt(41)));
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

}  // namespace
}  // namespace clrip::test
