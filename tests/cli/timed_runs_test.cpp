#include <csignal>

#include "clrip/stop.hpp"
#include "engine/support/text.hpp"
#include "experiments/store/database.hpp"
#include "system/cores.hpp"
#include "tests/support/solvers.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string on_one_core =
    "taskset -cp " + std::to_string(allowed_cpus().front()) + " $$ >/dev/null";

class TimedRuns : public ScriptedSolver {
 protected:
  /// Two entries that do the same search. Only the first is run unless `both`.
  std::vector<std::string> twins(bool both, const std::string& limit, const std::string& threads) {
    std::string printed =
        "instances: {generate: {depots: 3, retailers: 25, count: 8}}\nalgorithms:\n"
        "  - {name: eea, label: old, generations: 1e9, time_limit: " +
        limit + "}\n";
    if (both) {
      printed += "  - {name: eea, label: new, generations: 2e9, time_limit: " + limit +
                 "}\nclaims: {better: {algorithm: old}, than: {algorithm: new}}\n";
    }
    return {"run", scratch.write("s.yaml", printed), "--out", out, "--threads", threads};
  }

  [[nodiscard]] Row verdict() const {
    return parse_csv(read_text(out + "/tables/verdicts.csv")).at(0);
  }

  static void pause(const Program& program, int milliseconds) {
    program.signal(SIGSTOP);
    std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
    program.signal(SIGCONT);
  }
};

TEST_F(TimedRuns, ASearchOnACrowdedCoreIsMarkedAndGetsNoVerdictAgainstItself) {
  ASSERT_EQ(clrip(twins(false, "0.1", "1")).exit, 0);
  // Whatever else this machine was doing, the first entry is to have had a whole core.
  Database(out + "/results.sqlite").execute("UPDATE runs SET cpu_share = 1, disturbed = 0");
  const Finished crowded = Program(twins(true, "0.1", "8"), on_one_core).finish();
  EXPECT_TRUE(has(crowded.err, "Warning: 8 threads on 1 core"));
  EXPECT_TRUE(has(crowded.err, "--where disturbed=true"));
  EXPECT_EQ(verdict().at("verdict"), "inconclusive");
  EXPECT_TRUE(
      has(verdict().at("explanation"), "No verdict. The timed runs had unequal CPU time: new had"));
  EXPECT_EQ(parse_csv(read_text(out + "/tables/s-ranking.csv")).at(1).at("p (Holm)"), "no verdict");
  EXPECT_EQ(crowded.out.find("significant"), std::string::npos) << crowded.out;
}

TEST_F(TimedRuns, ALimitInCpuTimeGivesEachRunItsTimeOnACrowdedCore) {
  ASSERT_EQ(Program(twins(false, "0.002 cpu per retailer", "8"), on_one_core).finish().exit, 0);
  ASSERT_EQ(rows().size(), 8U);
  for (const Row& row : rows()) {
    EXPECT_GE(std::stod(row.at("cpu_seconds")), 0.05);
    EXPECT_EQ(row.at("disturbed"), "false");
    EXPECT_GT(std::stod(row.at("machine_speed")), 0);
  }
}

TEST_F(TimedRuns, APausedSearchIsDoneAgain) {
  std::vector<std::string> words = twins(false, "1.5", "1");
  words.insert(words.end(), {"--set", "count=1"});
  const Stop clock;
  Program program(words, "PATH=/nowhere");
  program.await("to do");
  std::this_thread::sleep_for(std::chrono::milliseconds(500));
  pause(program, 1200);
  ASSERT_EQ(program.finish().exit, 0);
  // A pause that went unnoticed would be stored as none too, but the limit would not start anew.
  EXPECT_GT(clock.elapsed(), 0.5 + 1.2 + 1.5);
  EXPECT_EQ(latest().at("paused_seconds"), "0");
}

TEST_F(TimedRuns, ASolverThatOverranWhileClripStoodStillIsDoneAgain) {
  Program program(
      words_for("echo > started; sleep 1.4; " + plan_from(), "], time_limit: 0.7, grace: 0"));
  static_cast<void>(await_file("started"));
  pause(program, 1800);
  EXPECT_EQ(program.finish().exit, 1);
  EXPECT_EQ(latest().at("status"), "timeout");
}

TEST_F(TimedRuns, ASolverThatIsPausedEveryTimeIsMarked) {
  run("echo >> tries; " + plan_from() + "; kill -STOP $$", "], time_limit: 0.2, grace: 0");
  EXPECT_EQ(await_file("tries"), "\n\n\n");
  EXPECT_EQ(latest().at("disturbed"), "true");
  EXPECT_TRUE(has(latest().at("message"), "paused for"));
}

/// Each run notes how many cores are taken while it runs, by a file for each.
const std::string counts_cores =
    "for i in $(seq $2); do touch core.$$.$i; done; sleep 0.05; ls core.* | wc -l >> taken; rm "
    "core.$$.*; " +
    plan_from();

TEST_F(TimedRuns, TheRunnerNeverHandsOutMoreCoresThanItHas) {
  ASSERT_EQ(run(counts_cores, ", '{threads}'], threads: [1, 2, 3]",
                {"--threads", "3", "--set", "replicates=5"})
                .exit,
            0);
  const std::vector<std::string> taken = split(trim(await_file("taken")), '\n');
  EXPECT_EQ(taken.size(), 15U);
  for (const std::string& count : taken) EXPECT_LE(std::stoi(count), 3);
  EXPECT_TRUE(has(run(counts_cores, ", '{threads}'], threads: 4", {"--threads", "3"}).err,
                  "s.yaml:2: threads: one run needs 4 cores, and there are 3"));
}

TEST_F(TimedRuns, PinningGivesARunItsOwnCoresAndOpenMpVariablesTakeNoneAway) {
  const std::string script =
      "echo $(env -u OMP_NUM_THREADS nproc) $OMP_PROC_BIND$OMP_PLACES; " + plan_from();
  const auto log = [&] { return clrip({"export", out, "--log", latest().at("run")}).out; };
  ASSERT_EQ(run(script, "]", {"--pin"}).exit, 0);
  EXPECT_EQ(log(), "1\n");
  const Finished too_many = run(script, "]", {"--pin", "--threads", "4096"});
  EXPECT_EQ(too_many.exit, 2);
  EXPECT_TRUE(has(too_many.err, "--pin"));
  // gcc's OpenMP runtime binds a process as soon as it is loaded.
  const Finished bound =
      Program(words_for(script + " # again"),
              "export OMP_PROC_BIND=true OMP_PLACES=cores LD_PRELOAD=libgomp.so.1")
          .finish();
  EXPECT_TRUE(has(bound.err, "on " + counted(default_thread_count(), "thread")));
  EXPECT_TRUE(has(log(), std::to_string(allowed_cpus().size()) + '\n'));
}

}  // namespace
}  // namespace clrip::test
