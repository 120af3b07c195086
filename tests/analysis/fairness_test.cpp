#include "analysis/inference/verdict_text.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

using Points = std::vector<TracePoint>;

/// Both runs take a second. The first setting ends cheaper, by another way than the second takes.
const std::array<Points, 2> two_searches = {Points{{0.1, 5, 200}, {1, 1000, 90}},
                                            Points{{0.1, 7, 210}, {1, 1000, 100}}};

/// `change` says how the second setting's machine differed from the first's.
MadeUp timed(const std::string& limit, const std::string& value,
             const std::array<Points, 2>& traces,
             const std::function<void(RunResult&, std::string&)>& change) {
  return {{"s.yaml",
           "instances: {generate: {depots: 1, retailers: 2, count: 8}}\n"
           "algorithms: {name: eea, grid: [4, 5], time_limit: " +
               limit + "}\nclaims: {better: {grid: 4}, than: {grid: 5}, value: " + value + '}'},
          [&](const Study&, const PlannedRun& run) { return traces.at(run.setup_index); },
          [&](const PlannedRun& run, RunResult& result, std::string& cpu) {
            result.cpu_share = 1;
            result.machine_speed = 100;
            if (run.setup_index == 1) change(result, cpu);
          }};
}

void same(RunResult& /*result*/, std::string& /*cpu*/) {}
void starved(RunResult& result, std::string& /*cpu*/) {
  result.cpu_share = 0.5;
}
void slower(RunResult& result, std::string& /*cpu*/) {
  result.machine_speed = 50;
}
void a_little_slower(RunResult& result, std::string& /*cpu*/) {
  result.machine_speed = 96;
}
void elsewhere(RunResult& /*result*/, std::string& cpu) {
  cpu = "another";
}

std::string explanation(const MadeUp& study) {
  return study.outcomes() + ": " + explanation_of(study.verdicts().at(0));
}

TEST(Fairness, TimedRunsWithUnequalMeansGetNoVerdictAndSayWhy) {
  EXPECT_EQ(timed("1", "cost", two_searches, same).outcomes(), "supported");
  EXPECT_TRUE(has(explanation(timed("1", "cost", two_searches, starved)),
                  "inconclusive: No verdict. The timed runs had unequal CPU time: grid=5 had 50% "
                  "of its cores"));
  EXPECT_TRUE(
      has(explanation(timed("0.5 per retailer", "cost", two_searches, slower)),
          "inconclusive: No verdict. The machine was 100% faster for grid=4 than for grid=5."));
  const MadeUp moved = timed("1 cpu", "cost", two_searches, elsewhere);
  EXPECT_TRUE(has(explanation(moved), "grid=4 ran on one processor, and grid=5 on another."));
  EXPECT_TRUE(has(moved.findings(), "Is grid=4 cheaper than grid=5? No verdict."));
}

TEST(Fairness, WhatDoesNotDependOnTheMachineKeepsItsVerdict) {
  for (const auto change : {starved, slower, elsewhere}) {
    EXPECT_EQ(timed("none", "cost", two_searches, change).outcomes(), "supported");
    EXPECT_EQ(timed("60", "cost", two_searches, change).outcomes(), "supported");
  }
  EXPECT_EQ(timed("1 cpu", "cost", two_searches, starved).outcomes(), "supported");
}

TEST(Fairness, ARunFromBeforeSharesWereStoredHasItsCpuTimeOverItsWallTime) {
  EXPECT_TRUE(has(explanation(timed("1", "cost", two_searches,
                                    [](RunResult& result, std::string&) {
                                      result.cpu_share = result.machine_speed = std::nullopt;
                                      result.cpu_seconds = 0.75;
                                    })),
                  "grid=5 had 75% of its cores"));
}

TEST(Fairness, TimesAreComparedOnlyOnOneMachineAndBeyondItsOwnChanges) {
  const auto taking = [](double seconds) {
    return std::array{Points{{1, 1, 100}}, Points{{seconds, 1, 100}}};
  };
  EXPECT_EQ(timed("none", "cpu_seconds", taking(1.04), same).outcomes(), "supported");
  EXPECT_TRUE(has(explanation(timed("none", "cpu_seconds", taking(1.04), a_little_slower)),
                  "could explain the difference"));
  EXPECT_EQ(timed("none", "cpu_seconds", taking(3), a_little_slower).outcomes(), "supported");
  EXPECT_EQ(timed("none", "cpu_seconds", taking(3), elsewhere).outcomes(), "inconclusive");
  EXPECT_EQ(timed("none", "cpu_seconds", taking(3), starved).outcomes(), "supported");
  EXPECT_EQ(timed("none", "wall_seconds", taking(3), starved).outcomes(), "inconclusive");
}

TEST(Fairness, BetweenCommandsACostMustDifferByMoreThanHalfTheTimeIsWorth) {
  // The second half of a run gains 2%.
  const auto ending_at = [](double cost) {
    return std::array{Points{{0.4, 5, 1.02 * cost}, {1, 9, cost}},
                      Points{{0.4, 5, 102}, {1, 9, 100}}};
  };
  EXPECT_EQ(timed("1", "cost", ending_at(99), same).outcomes(), "supported");
  EXPECT_TRUE(has(explanation(timed("1", "cost", ending_at(99), a_little_slower)),
                  "inconclusive: No verdict. They were run by separate commands"));
  EXPECT_EQ(timed("1", "cost", ending_at(97), a_little_slower).outcomes(), "supported");
}

}  // namespace
}  // namespace clrip::test
