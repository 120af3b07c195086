#include "experiments/spec/plan.hpp"

#include <algorithm>
#include <set>

#include "engine/files/instance_writer.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string spec =
    "seed: 1\n"
    "replicates: 3\n"
    "model: {budget: [2000, 4000]}\n"
    "instances:\n"
    "  - generate: {depots: 4, retailers: [5, 8], count: 2}\n"
    "algorithms:\n"
    "  - {name: hm}\n"
    "  - {name: eea, generations: 20, crossover_rate: [0.1, 0.3]}\n";

Study study_of(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return make_plan({"s.yaml", text, overrides}).study;
}

std::set<Digest> keys_of(const Study& study) {
  std::set<Digest> keys;
  for (const PlannedRun& run : study.runs()) keys.insert(run.key);
  return keys;
}

std::string spec_with(const char* from, const char* to) {
  return replace_all(spec, from, to);
}

TEST(Plan, ListsAreAxesOfAFullGrid) {
  const Study study = study_of(spec);
  EXPECT_EQ(keys_of(study).size(), 3U * 2 * 2 * 2 * 3);
  EXPECT_EQ(study.axes,
            (std::vector<std::string>{"retailers", "budget", "algorithm", "crossover_rate"}));
}

TEST(Plan, AListOfMapsMovesTogether) {
  const Study study =
      study_of(spec_with("{budget: [2000, 4000]}",
                         "[{order_cost: 1, dispatch_cost: 2}, {order_cost: 3, dispatch_cost: 4}]"));
  std::set<std::string> pairs;
  for (const PlannedRun& run : study.runs()) {
    pairs.insert(study.level(run, "order_cost") + study.level(run, "dispatch_cost"));
  }
  EXPECT_EQ(pairs, (std::set<std::string>{"12", "34"}));
}

TEST(Plan, SeedsDependOnGeometryAndReplicateAlone) {
  std::map<std::string, std::set<std::uint64_t>> seeds;
  std::set<std::uint64_t> all;
  for (const Study& study :
       {study_of(spec), study_of(spec, {"retailers=[8, 5]", "demand.max=300"})}) {
    for (const PlannedRun& run : study.runs()) {
      seeds[study.level(run, "instance") + '/' + std::to_string(run.replicate)].insert(run.seed);
      all.insert(run.seed);
    }
  }
  for (const auto& entry : seeds) EXPECT_EQ(entry.second.size(), 1U);
  EXPECT_EQ(all.size(), 4U * 3);
}

TEST(Plan, ARunsIdentityIsItsContent) {
  const std::set<Digest> keys = keys_of(study_of(spec));
  EXPECT_EQ(keys_of(study_of(spec_with("generations: 20", "generations: 2e1, grid: 010"))), keys);
  EXPECT_EQ(keys_of(study_of(spec_with("[0.1, 0.3]", "[0.30, 0.1, .3]") + "name: other\n")), keys);
  for (const char* change :
       {"seed=2", "holding_cost=0.6", "time_limit=9", "opening_cost.min=601"}) {
    for (const Digest& key : keys_of(study_of(spec, {change}))) ASSERT_FALSE(keys.contains(key));
  }
  EXPECT_EQ(study_of(spec_with("[5, 8]", "[5, 8, 5]")).cases.size(), 8U);
}

TEST(Plan, EachFormOfOverrideEqualsEditingTheSpec) {
  const auto edited = keys_of(study_of(spec_with("generations: 20", "generations: 30")));
  for (const char* text : {"generations=30", "eea.generations=30", "algorithms.eea.generations=30",
                           "algorithms.1.generations=30"}) {
    EXPECT_EQ(keys_of(study_of(spec, {text})), edited) << text;
  }
  const auto larger = keys_of(study_of(spec_with("depots: 4", "depots: [5, 6]")));
  for (const char* text :
       {"depots=[5, 6]", "generate.depots=[5, 6]", "instances.0.generate.depots=[5, 6]"}) {
    EXPECT_EQ(keys_of(study_of(spec, {text})), larger) << text;
  }
  EXPECT_TRUE(
      has(error_of([] { study_of(spec, {"generatons=3"}); }), "did you mean 'generations'?"));
  EXPECT_TRUE(
      has(error_of([] { study_of(spec, {"model.budget=-1"}); }), "--set model.budget=-1: "));
}

TEST(Plan, ErrorsNameTheFileTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {spec_with("replicates", "replicate"),
       "s.yaml:2: unknown key 'replicate'; did you mean 'replicates'?"},
      {spec_with("crossover_rate", "crosover_rate"),
       "s.yaml:8: unknown key 'crosover_rate'; did you mean 'crossover_rate'?"},
      {spec_with("name: hm", "name: mh"), "s.yaml:7: unknown algorithm 'mh'"},
      {spec + "seed: 2\n", "s.yaml:9: duplicate key 'seed', first given on line 1"},
      {spec_with("[5, 8]", "[]"), "s.yaml:5: retailers: the list is empty"},
      {spec_with(": 20", ": many"),
       "s.yaml:8: generations: expected a finite number, found 'many'"},
      {spec_with(": 20", ": 2.5"), "s.yaml:8: generations: expected a whole number"},
      {spec_with("0.3]", "1.3]"), "s.yaml:8: crossover_rate: expected a number from 0 up to 1"},
      {spec_with("[0.1, 0.3]", "[0,1, 0,3]"), "s.yaml:8: '0,1' is ambiguous"},
      {spec_with("generations: 20", "neighborhood: 4"), "s.yaml:8: eea: neighborhood must be odd"},
      {spec_with("2000,", "20,"),
       "s.yaml:5: instance '4x5-s1-1': no feasible solution: the budget, 20,"},
      {spec_with("generate: {depots: 4, retailers: [5, 8], count: 2}", "files: none/*.yaml"),
       "s.yaml:5: files: no file matches"},
      {spec_with("replicates: 3", "replicates: 1e6"), "24000000 runs, past the limit"},
      {spec + "tables: [{rows: [budgett]}]", "s.yaml:9: unknown setting 'budgett'"},
      {spec + "tables: [{rows: budget, where: {algorithm: eaa}}]",
       "s.yaml:9: no run has algorithm = 'eaa'"}};
  for (const auto& one : cases)
    EXPECT_TRUE(has(error_of([&] { study_of(one.first); }), one.second));
}

TEST(Plan, FilesAreFoundBesideTheSpecAndTakeItsModel) {
  const Scratch scratch;
  Instance instance = generated(2, 3);
  instance.model.order_cost = 7;
  scratch.write("망 [1]/nets/a b.yaml", instance_to_yaml(instance));
  const Plan plan =
      make_plan({scratch / "망 [1]/s.yaml",
                 "model: {budget_share: 0.75}\ninstances: {files: nets/*.yaml}\nalgorithms: hm"});
  EXPECT_EQ(plan.instance_of(0).model.order_cost, 7);
  EXPECT_EQ(plan.instance_of(0).model.budget,
            0.75 * (instance.depots[0].opening_cost + instance.depots[1].opening_cost));
}

TEST(Plan, ThePapersTablesShareTheirBaseRuns) {
  std::map<Digest, int> tables_using;
  for (const std::string number : {"1", "2", "3", "4", "5", "6"}) {
    for (const Digest& key :
         keys_of(study_of(read_text(source("configs/table" + number + ".yaml"))))) {
      ++tables_using[key];
    }
  }
  EXPECT_EQ(std::ranges::count_if(tables_using, [](const auto& use) { return use.second == 5; }),
            5 + 1 + 9);  // Replicates, the optimum, and the further samples.
}

}  // namespace
}  // namespace clrip::test
