#include "engine/files/instance_file.hpp"
#include "experiments/spec/plan.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) all += text;
  return all;
}

TEST(Limits, AFilePastOneIsRefusedWithItsNameAndTheLimit) {
  const Scratch scratch;
  const auto error = [&](const std::string& name, const std::string& content) {
    return error_of([&] { load_instance(scratch.write(name, content)); });
  };
  std::filesystem::resize_file(scratch.write("huge.yaml", ""), 129U << 20U);
  EXPECT_TRUE(has(error_of([&] { load_instance(scratch / "huge.yaml"); }),
                  "huge.yaml: larger than the limit of 128 MB"));
  for (const char* name : {"deep.yaml", "deep.json"}) {
    for (const std::size_t depth : {65U, 100'000U}) {
      EXPECT_TRUE(has(error(name, repeated("[", depth) + repeated("]", depth)),
                      ":1: nested deeper than the limit of 64"));
    }
  }
  EXPECT_TRUE(has(error("deep.yaml", repeated("- ", 100'000)), "nested deeper"));
  EXPECT_TRUE(has(error("wide.yaml", '[' + repeated("1,", 1'000'001)),
                  "wide.yaml:1: past the limit of 1000000 values"));
  std::string bomb = "a: &a [x, x]\n";
  for (char name = 'b'; name < 'z'; ++name) {
    bomb += std::string{name, ':', ' ', '&', name} + " [" +
            repeated({'*', static_cast<char>(name - 1), ',', ' '}, 9) + "]\n";
  }
  EXPECT_TRUE(has(error("bomb.yaml", bomb), "aliases expand past the limit of 64 MB"));
  EXPECT_TRUE(has(error("i.yaml", "retailers:\n" + repeated("- {id: R, demand: 1}\n", 50'001)),
                  "i.yaml:50002: retailers: past the limit of 50000"));
  EXPECT_TRUE(has(error("i.dat", "50001 1"),
                  "i.dat:1: the customer count: expected a whole number from 1 up to 50000"));

  std::string sites = "id,demand,opening_cost\n";
  for (int i = 0; i < 2001; ++i) sites += std::to_string(i) + ",1,1\n";
  const std::string network = "{depots: s.csv, retailers: s.csv, distances: s.csv}";
  scratch.write("s.csv", sites);
  EXPECT_TRUE(has(error("i.yaml", network), "distances: past the limit of 4000 sites"));
  scratch.write("s.csv", sites + repeated("x,1,1\n", 3000));
  EXPECT_TRUE(has(error("i.yaml", network), "s.csv:5002: past the limit of 5000 rows"));
}

TEST(Limits, APlanPastOneIsRefusedBeforeItIsBuilt) {
  const auto error = [](const std::string& instances, const std::string& algorithms) {
    return error_of([&] {
      make_plan(
          {"s.yaml", "replicates: 6\ninstances: " + instances + "\nalgorithms: " + algorithms});
    });
  };
  const std::string axis = '[' + repeated("1, ", 399) + "1]";
  const std::string grid = "{name: eea, generations: " + axis + ", steps_per_generation: " + axis;
  EXPECT_TRUE(has(error("[generate: {retailers: 50000, count: [1e6, 1e6]}]", "hm"),
                  "the plan has 12000000 runs, past the limit of 10000000"));
  EXPECT_TRUE(has(error("[generate: {count: 11}]", grid + '}'), "the plan has 10560000 runs"));
  EXPECT_TRUE(has(error("[generate: {}]", grid + ", grid: [3, 4]}"),
                  "s.yaml:3: grid: the grid is past the limit of 200000"));
  EXPECT_TRUE(has(error("[generate: {}]", '[' + grid + "}, " + grid + "}]"),
                  "algorithms: past the limit of 200000"));
  EXPECT_TRUE(has(error("[generate: {retailers: 50001}]", "hm"), "up to 50000"));
}

}  // namespace
}  // namespace clrip::test
