#include <csignal>
#include <set>

#include "engine/files/documents/yaml.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/store/results.hpp"
#include "experiments/tune/space.hpp"
#include "experiments/tune/tuning_spec.hpp"
#include "tests/support/solvers.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

Dimension dimension(const std::string& yaml) {
  return {parse_yaml_value(yaml, {}), {}};
}

TEST(Tuning, ValuesStayInsideTheirRangesAndReachBothEnds) {
  for (const auto& [min, max] :
       {std::pair("1e-5", "1e-3"), {"0.123456789", "0.123456799"}, {"3", "7"}}) {
    for (const std::string kind : {"", ", scale: log"}) {
      const Dimension range = dimension(std::string("{min: ") + min + ", max: " + max + kind + '}');
      std::set<double> values;
      for (int i = 0; i <= 200; ++i) values.insert(range.value_at(i / 200.0).number());
      EXPECT_EQ(*values.begin(), std::stod(min));
      EXPECT_EQ(*values.rbegin(), std::stod(max));
      EXPECT_GT(values.size(), 150U);
    }
  }
  EXPECT_EQ(dimension("{min: 1e-5, max: 1e-3, scale: log}").value_at(0.5).number(), 1e-4);
  const Dimension whole = dimension("{min: 2, max: 40, scale: log, type: integer}");
  for (int i = 2; i <= 40; ++i)
    EXPECT_EQ(whole.value_at(*whole.position_of(std::to_string(i))).number(), i);
}

class Tune : public testing::Test {
 protected:
  [[nodiscard]] Finished tune(const std::string& folder,
                              std::vector<std::string> flags = {}) const {
    flags.insert(flags.begin(), {"tune", spec, "--out", scratch / folder});
    return Program(flags, "export PATH=/nonexistent").finish();
  }

  Scratch scratch;
  std::string spec = scratch.write(
      "s.yaml",
      "instances: {generate: {depots: 3, retailers: 15, count: 16}}\n"
      "algorithms: {name: eea, generations: 5, decoder: [greedy, optimal_split], grid: {min: 3, "
      "max: 6},\n"
      "             neighborhood: [3, 5], mutation_rate: {min: 1e-3, max: 0.5, scale: log}}\n"
      "tune: {runs: 150, test_instances: 8}\n");
};

TEST_F(Tune, FindsTheBetterDecoderWithinItsBudgetAndTestsItOnOtherInstances) {
  const Finished finished = tune("a", {"--threads", "1"});
  ASSERT_EQ(finished.exit, 0) << finished.err;
  EXPECT_TRUE(has(finished.out, "decoder=optimal_split"));
  EXPECT_TRUE(has(finished.out, "[supported]"));
  const std::vector<Row> race =
      parse_csv(clrip({"export", scratch / "a", "--study", "s-race"}).out);
  EXPECT_EQ(race.size(), 150U);
  EXPECT_TRUE(has(finished.out, "What mattered, by the cost of a bad value: decoder"));
  const std::vector<Row> tests = parse_csv(clrip({"export", scratch / "a", "--study", "s"}).out);
  ASSERT_EQ(tests.size(), 2U * 8);
  for (const Row& test : tests) {
    for (const Row& run : race) ASSERT_NE(run.at("instance"), test.at("instance"));
  }
  const std::string winner = scratch / "a/winner.yaml";
  EXPECT_TRUE(has(read_text(winner), "decoder: optimal_split"));
  EXPECT_EQ(clrip({"run", winner, "--dry-run"}).exit, 0);

  ASSERT_EQ(tune("b", {"--threads", "2"}).exit, 0);
  EXPECT_EQ(read_text(scratch / "b/winner.yaml"), read_text(winner));
  const std::string before = clrip({"export", scratch / "a"}).out;
  ASSERT_EQ(tune("a").exit, 0);
  EXPECT_EQ(clrip({"export", scratch / "a"}).out, before);
}

TEST_F(Tune, TakesAnExternalSolverAndWritesASpecThatWorksFromElsewhere) {
  const Finished finished = clrip(
      {"tune", source("examples/external/study.yaml"), "--out", scratch / "x", "--set",
       R"(algorithms={name: nearest, stops: {min: 1, max: 7, type: integer}, command: [python3, nearest.py, "{instance_json}", "{output}", "{seed}", "{stops}"]})",
       "--set", "tune={runs: 12, defaults: {stops: 7}}"});
  ASSERT_EQ(finished.exit, 0) << finished.err;
  EXPECT_EQ(
      clrip({"run", scratch / "x/winner.yaml", "--out", scratch / "y", "--set", "count=1"}).exit,
      0);
}

TEST_F(Tune, MistakesAreLocatedBeforeAnythingRuns) {
  EXPECT_TRUE(has(tune("a", {"--set", "eea.mutation_rate={min: 0, max: 2}"}).err,
                  "expected a number from 0 up to 1"));
  EXPECT_TRUE(has(tune("a", {"--set", "count=1"}).err, "s.yaml:1: instances: tuning needs two"));
  EXPECT_TRUE(has(clrip({"run", spec}).err, "s.yaml:4: tune: this spec is for 'clrip tune'"));
  EXPECT_FALSE(std::filesystem::exists(scratch / "a"));
}

TEST_F(Tune, PicksTheAlgorithmWithItsOwnParametersAndKeepsToExclusions) {
  const Finished finished =
      tune("a", {"--set",
                 "algorithms=[{name: eea, generations: 2, grid: {min: 3, max: 6, step: 1}}, "
                 "{name: lns, iterations: 300, scouting: {min: 0, max: 0.5}}]",
                 "--set", "exclude={grid: 4}"});
  ASSERT_EQ(finished.exit, 0) << finished.err;
  EXPECT_TRUE(has(finished.out, "runs: lns scouting="));
  std::set<std::string> grids;
  for (const Row& run : parse_csv(clrip({"export", scratch / "a", "--study", "s-race"}).out))
    grids.insert(run.at("grid"));
  EXPECT_EQ(grids, (std::set<std::string>{"", "3", "5", "6"}));
}

TEST_F(Tune, SpendsABudgetOfCpuTimeByTheStoredTimes) {
  ASSERT_EQ(tune("a", {"--set", "tune={cpu_seconds: 1}", "--set", "generations=20"}).exit, 0);
  double spent = 0;
  for (const Row& run : parse_csv(clrip({"export", scratch / "a", "--study", "s-race"}).out))
    spent += std::stod(run.at("cpu_seconds"));
  EXPECT_GT(spent, 0);
  EXPECT_LT(spent, 2);  // Only the last two rounds may overshoot.
  const std::string before = clrip({"export", scratch / "a"}).out;
  const Finished again = tune("a", {"--set", "tune={cpu_seconds: 1}", "--set", "generations=20"});
  EXPECT_TRUE(has(again.err, TuningBudget{1, true}.text(spent) + " used"));
  EXPECT_EQ(clrip({"export", scratch / "a"}).out, before);
}

TEST_F(Tune, StatusTellsRunsOfEarlierSpecsFromThoseThatTheStandingsDoNotHaveYet) {
  const std::string out = scratch / "a";
  const std::string study =
      scratch.write("plain.yaml", "{instances: {generate: {retailers: 3}}, algorithms: hm}");
  for (const char* change : {"replicates=3", "replicates=1"})
    ASSERT_EQ(clrip({"run", study, "--out", out, "--set", change}).exit, 0);
  Database(out + "/results.sqlite")
      .execute("CREATE TEMP TABLE one AS SELECT * FROM runs LIMIT 1; UPDATE one SET key = '" +
               Digest::of("unlisted").hex() + "'; INSERT INTO runs SELECT * FROM one");
  EXPECT_TRUE(has(join(words_of(clrip({"status", out}).out), " "),
                  "4 distinct runs stored, 2 of them from earlier versions of the specs, 1 of them "
                  "ahead of the standings."));
}

using TuningUnderWay = ScriptedSolver;

TEST_F(TuningUnderWay, ShowsInStatusAndTheReportFromItsFirstRun) {
  // Four configurations, of which only x=3 gives a plan. The second run waits for us, and so does
  // one of the second round.
  scratch.write("solver.sh",
                "echo >> count; n=$(wc -l < count)\n"
                "case $n in 2|14) echo > at$n; until [ -e go$n ]; do sleep 0.01; done; esac\n"
                "[ $2 = 3 ] && " +
                    plan_from());
  const std::string study =
      scratch.write("s.yaml",
                    "instances: {generate: {depots: 2, retailers: 2, count: 6}}\n"
                    "algorithms: {name: mine, command: [/bin/sh, solver.sh, '{output}', '{x}'], x: "
                    "[1, 2, 3, 4]}\n"
                    "tune: {runs: 60, defaults: {x: 1}}");
  const std::vector<std::string> words = {"tune", study, "--out", out, "--threads", "1"};
  const auto shown_by = [&](const char* command) {
    return join(words_of(Program({command, out}, "PATH=/nowhere").finish().out), " ");
  };
  Program tuner(words);
  static_cast<void>(await_file("at2"));
  for (const char* command : {"status", "report"})
    EXPECT_TRUE(has(shown_by(command), "under way, or was stopped, with 0 runs"));
  scratch.write("go2", "");
  static_cast<void>(await_file("at14"));
  for (const char* command : {"status", "report"}) {
    const std::string shown = shown_by(command);
    EXPECT_TRUE(has(shown, "Place 1 in the race, after 2 runs: x=3"));
    EXPECT_FALSE(has(shown, "Place 2"));
    EXPECT_FALSE(has(shown, "earlier versions"));
  }
  tuner.signal(SIGKILL);
  tuner.finish();
  scratch.write("go14", "");
  EXPECT_TRUE(has(clrip(words).out, "runs: x=3"));
  EXPECT_TRUE(has(shown_by("status"), "The race has ended"));
  EXPECT_EQ(Results::of_folder(out).superseded().size(), 0U);
}

}  // namespace
}  // namespace clrip::test
