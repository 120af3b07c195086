#include "tests/support/studies.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string runner_spec =
    "replicates: 3\n"
    "instances: [{generate: {depots: 4, retailers: [6, 25]}}]\n"
    "algorithms: [hm, {name: eea, generations: [10, 60]}]\n";

TEST(Runner, OneAndTwoThreadsStoreTheSameSolutionsAtTheirTrueCost) {
  const Scratch scratch;
  const Plan plan = make_plan({"s.yaml", runner_spec});
  const Results one = run_plan(plan, scratch / "one", 1);
  const Results two = run_plan(plan, scratch / "two", 2);
  ASSERT_EQ(one.size(), 18U);
  for (const PlannedRun& run : plan.study.runs()) {
    const RunRecord record = two.record(run.key);
    EXPECT_EQ(record.solution, one.record(run.key).solution);
    const Instance stored = two.instance(two.studies().at(0).cases[run.case_index]);
    const double cost = evaluate(stored, decode_solution(record.solution)).cost.total();
    EXPECT_EQ(record.result.cost, cost);
    EXPECT_EQ(decode_trace(record.trace).back().cost, cost);
    EXPECT_EQ(two.provenance().at(record.result.provenance).threads, 2U);
  }
}

TEST(Runner, LongRunsComeFirst) {
  const Plan plan = make_plan({"s.yaml", runner_spec});
  const std::vector<Job> jobs = jobs_of({&plan, 1});
  EXPECT_TRUE(has(plan.study.describe(jobs.front().run), "retailers=25 generations=60"));
  EXPECT_TRUE(has(plan.study.describe(jobs.back().run), "hm retailers=6"));
}

TEST(Runner, NoSettingKeepsToOneThreadOrOnePartOfTheStudy) {
  const Plan plan = make_plan({"s.yaml",
                               "instances: {generate: {retailers: 5, count: 200}}\n"
                               "algorithms: {name: eea, generations: [1000, 1100]}"});
  std::vector<Job> jobs = jobs_of({&plan, 1});
  jobs.back().effort = 1;
  const std::vector<Job> ordered = in_running_order(jobs, 2);
  EXPECT_EQ(ordered.front().run.key, jobs.back().run.key);
  int in_even_turns = 0;
  int in_first_half = 0;
  for (std::size_t turn = 0; turn < ordered.size(); ++turn) {
    if (ordered[turn].run.setup_index != 0) continue;
    in_even_turns += turn % 2 == 0 ? 1 : 0;
    in_first_half += turn < 200 ? 1 : 0;
  }
  EXPECT_NEAR(in_even_turns, 100, 20);
  EXPECT_NEAR(in_first_half, 100, 20);
}

TEST(Runner, FailuresAreRecordedAndTheOthersGoOn) {
  std::vector<Algorithm> algorithms(4, find_algorithm("hm", {}));
  const auto spoil = [&](std::size_t index, const char* name, void (*harm)(SearchResult&)) {
    algorithms[index].name = name;
    algorithms[index].search = [harm, search = algorithms[0].search](auto&... arguments) {
      SearchResult result = search(arguments...);
      harm(result);
      return result;
    };
  };
  spoil(1, "throws", [](SearchResult&) { throw std::runtime_error("out of luck"); });
  spoil(2, "forgets", [](SearchResult& result) { result.solution.routes.pop_back(); });
  spoil(3, "boasts", [](SearchResult& result) { result.cost -= 1; });
  const Scratch scratch;
  Catalogue catalogue;
  catalogue.add({{algorithms.begin() + 1, algorithms.end()}});
  const Plan plan =
      make_plan({"s.yaml", runner_spec, {"algorithms=[throws, forgets, boasts, hm]"}}, catalogue);
  const Results results = run_plan(plan, scratch / "out");
  ASSERT_EQ(results.size(), 24U);
  const std::vector<std::string> expected = {"failed out of luck", "infeasible retailer",
                                             "failed boasts priced", "ok"};
  for (const PlannedRun& run : plan.study.runs()) {
    const RunResult* result = results.find(run.key);
    const std::string outcome = statuses.of(result->status) + ' ' + result->message;
    EXPECT_TRUE(outcome.starts_with(expected[run.setup_index])) << outcome;
  }
}

}  // namespace
}  // namespace clrip::test
