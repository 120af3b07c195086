#include <set>

#include "engine/support/text.hpp"
#include "experiments/spec/plan.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

Study grid_with(const std::string& parameters, const std::string& more = "") {
  return make_plan(
             {"s.yaml",
              "instances: {generate: {depots: 2, retailers: [4, 6]}}\nalgorithms: {name: eea, " +
                  parameters + "}\n" + more})
      .study;
}

std::string levels_from(const std::string& key, const std::string& range) {
  std::vector<std::string> levels;
  const Study study = grid_with(key + ": " + range);
  for (const Setup& setup : study.setups) levels.push_back(setup.parameters.at(key));
  return join(levels, " ");
}

std::string grid_error(const std::string& parameters, const std::string& more = "") {
  return error_of([&] { grid_with(parameters, more); });
}

TEST(Ranges, GiveTheLevelsThatOneWouldType) {
  EXPECT_EQ(levels_from("mutation_rate", "{min: 0.1, max: 0.9, step: 0.1}"),
            "0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9");
  EXPECT_EQ(levels_from("mutation_rate", "{min: 0, max: 0.5, step: 0.15}"), "0 0.15 0.3 0.45");
  EXPECT_EQ(levels_from("mutation_rate", "{min: 0.001, max: 1, levels: 4, scale: log}"),
            "0.001 0.01 0.1 1");
  EXPECT_EQ(levels_from("mutation_rate", "{min: 0.01, max: 0.1, levels: 3, scale: log}"),
            "0.01 0.0316 0.1");
  EXPECT_EQ(levels_from("generations", "{min: 100, max: 1000, step: 2, scale: log}"),
            "100 200 400 800");
  EXPECT_EQ(levels_from("grid", "[{min: 3, max: 5, levels: 9}, 20]"), "3 4 5 20");
}

TEST(Ranges, MistakesAreLocated) {
  EXPECT_TRUE(has(grid_error("grid: {min: 3, max: 5}"),
                  "s.yaml:2: grid: a range in a grid needs min, max, and step or levels"));
  EXPECT_TRUE(has(grid_error("grid: {min: 3, max: 5, step: 0.5}"),
                  "s.yaml:2: step: must be a whole number"));
  EXPECT_TRUE(has(grid_error("mutation_rate: {min: 0, max: 1, levels: 3, scale: log}"),
                  "must start above 0"));
  EXPECT_TRUE(
      has(grid_error("mutation_rate: {min: 0, max: 1, step: 1e-9}"), "more than 10000 levels"));
}

TEST(Exclude, AnImpossibleCellPointsToTheRuleThatRemovesIt) {
  const std::string axes = "grid: [3, 5], neighborhood: [3, 5], mutation_rate: [0, 1]";
  const std::string rule = "exclude: [{grid: 3, neighborhood: 5}]";
  EXPECT_TRUE(has(grid_error(axes), "add '" + rule + "'"));
  EXPECT_EQ(grid_with(axes, rule).setups.size(), 6U);
  EXPECT_TRUE(has(grid_error("grid: [3, 5]", "exclude: {gird: 3}"),
                  "s.yaml:3: exclude: unknown setting 'gird'; did you mean 'grid'?"));
  EXPECT_TRUE(has(grid_error("grid: [3, 5]", "exclude: {grid: 4}"), "s.yaml:3: exclude: no cell"));
}

TEST(Exclude, ARuleMayJoinAnInstanceAndASetting) {
  const Study study = grid_with("grid: [3, 5]", "exclude: {retailers: 6, grid: 5}");
  std::set<std::string> cells;
  for (const PlannedRun& run : study.runs())
    cells.insert(study.level(run, "retailers") + '/' + study.level(run, "grid"));
  EXPECT_EQ(cells, (std::set<std::string>{"4/3", "4/5", "6/3"}));
}

}  // namespace
}  // namespace clrip::test
