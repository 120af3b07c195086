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
  const Plan plan =
      make_plan({"s.yaml", runner_spec, {"algorithms=[throws, forgets, boasts, hm]"}}, algorithms);
  const Results results = run_plan(plan, scratch / "out");
  const std::vector<std::string> expected = {"failed out of luck", "infeasible retailer",
                                             "failed boasts priced", "ok"};
  for (const PlannedRun& run : plan.study.runs()) {
    const RunResult* result = results.find(run.key);
    EXPECT_TRUE(
        has(statuses.of(result->status) + ' ' + result->message, expected[run.setup_index]));
  }
}

}  // namespace
}  // namespace clrip::test
