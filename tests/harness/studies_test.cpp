#include "harness/studies.hpp"

#include "engine/files/instance_writer.hpp"
#include "engine/model/validation.hpp"
#include "experiments/external/wire.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

TEST(Harness, RunsAndResumesAStudyFromMemory) {
  const Scratch scratch;
  const SpecFile file = {"memory.yaml", R"({"algorithms": ["hm", {"name": "mine", "tries": [1, 5]}],
      "instances": {"generate": {"depots": 2, "retailers": 5, "count": 2}},
      "relative_to": ")" CLRIP_PLUGIN_DIR R"(", "plugins": "libmine.so"})"};
  const StudyOptions options{
      scratch / "out", {.threads = 2, .workers = std::make_shared<WorkerPool>(CLRIP_PROGRAM)}};
  const std::vector<Plan> plans = plan_studies({&file, 1});
  const StudyOutcome outcome = run_studies(plans, options);
  const Results& results = outcome.results.value();
  const std::vector<PlannedRun> runs = plans[0].study.runs();
  ASSERT_EQ(runs.size(), 6U);
  EXPECT_EQ(results.find(runs[0].key)->cost,
            cost_of(solve(plans[0].instance_of(0), {"hm", runs[0].seed})));
  EXPECT_EQ(results.find(runs[5].key)->cost,
            evaluate(plans[0].instance_of(1), decode_solution(results.record(runs[5].key).solution))
                .cost.total());
  EXPECT_TRUE(outcome.report.value().sections.at(0).advice);
  EXPECT_EQ(run_studies(plans, options).progress.total, 0U);
}

Instance instance_of_any_model(Random& random) {
  Instance instance = random_instance(random, 3, 6);
  if (random.chance(0.5)) make_classical(random, instance);
  if (random.chance(0.5)) add_random_matrix(random, instance, random.chance(0.5));
  if (random.chance(0.5)) add_fleet(random, instance);
  if (random.chance(0.5)) add_depot_rules(random, instance);
  return instance;
}

TEST(Workers, GetTheInstanceAndTheSettingsAsTheyAre) {
  Random random(1);
  const Settings::Values settings = {
      {"a", {}}, {"b", true}, {"c", std::int64_t{-3}}, {"d", 0.1}, {"e", std::string("text")}};
  for (int trial = 0; trial < 30; ++trial) {
    Instance instance = instance_of_any_model(random);
    add_depot_capacities(random, instance);
    const std::string bytes =
        to_bytes(WorkRequest{{}, "mine", settings, "{}", 7, {0, 2}, instance});
    const WorkRequest request = from_bytes<WorkRequest>(bytes);
    EXPECT_EQ(instance_to_yaml(request.instance), instance_to_yaml(instance));
    EXPECT_EQ(request.settings, settings);
    EXPECT_THROW(from_bytes<WorkRequest>(bytes.substr(0, random.below(bytes.size()))),
                 std::runtime_error);
  }
}

/// `run_algorithm` holds each solution and its cost against the reference evaluator.
TEST(Catalogues, TheStarterSolvesEveryModelThatItDeclares) {
  Catalogue catalogue;
  catalogue.load(CLRIP_PLUGIN_DIR "/libmine.so", {});
  const Algorithm& mine = catalogue.find("mine", {});
  Random random(1);
  int solved = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Instance instance = instance_of_any_model(random);
    if (find_flaw(instance) || find_unsupported(mine, instance)) continue;
    try {
      run_algorithm(mine, instance, Settings(all_parameters(mine)), 1, nullptr);
      ++solved;
    } catch (const SearchGaveUp&) {
      EXPECT_TRUE(FleetPricer::is_needed_for(instance.model)) << trial;
    }
  }
  EXPECT_GT(solved, 50);
}

TEST(Catalogues, RefuseADeclarationThatCouldNotWork) {
  const auto error_with = [](const std::string& name, const SettingSpec& parameter) {
    return error_of([&] {
      Catalogue().add(
          {{{.name = name, .parameters = {parameter}, .search = find_algorithm("hm", {}).search}}});
    });
  };
  EXPECT_TRUE(has(error_with("lns", {"a"}), "'lns', which is taken"));
  EXPECT_TRUE(has(error_with("My own", {"a"}), "use lower-case letters"));
  for (const char* name : {"time_limit", "label", "seed", "budget", "grace"})
    EXPECT_TRUE(has(error_with("own", {name}), "which is taken"));
  EXPECT_TRUE(has(error_with("own", {.name = "a", .fallback = 2.0, .max = 1}), "a default that"));
  EXPECT_TRUE(has(error_of([] { Catalogue().add({{{.name = "own"}}}); }), "no search"));
  EXPECT_TRUE(has(error_of([] { Catalogue().add({}); }), "no algorithm and no operator"));
}

}  // namespace
}  // namespace clrip::test
