#include "engine/support/text_file.hpp"
#include "system/process.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

// Against scripts that stand in for Slurm's commands. tests/slurm_test.sh uses the real ones.

namespace clrip::test {
namespace {

class Submit : public testing::Test {
 protected:
  Submit() {
    command("scontrol", "echo 'MaxArraySize            = 1001'");
    command("squeue", "echo 'slurm_load_jobs error: Invalid job id specified'; exit 1");
    command("sbatch", "echo \"$* ${SBATCH_ARRAY_INX:-}\" >> \"$0.log\"; echo 41");
  }

  void command(const std::string& name, const std::string& script) {
    std::filesystem::permissions(scratch.write("bin/" + name, "#!/bin/sh\n" + script),
                                 std::filesystem::perms::owner_all);
  }

  [[nodiscard]] Finished submit(const std::string& variables = "") const {
    return Program({"submit", spec, "--out", out, "--partition", "long"},
                   "export " + variables + " SBATCH_ARRAY_INX=7-9 PATH='" + scratch / "bin" + '\'')
        .finish();
  }

  Scratch scratch;
  std::string out = scratch / "out";
  std::string spec = scratch.write(
      "s.yaml",
      "{replicates: 20, instances: {generate: {retailers: 3}}, algorithms: hm, slurm: {time: 5}}");
};

TEST_F(Submit, GivesItsOptionsOnTheCommandLineAndKeepsToMaxArrayTasks) {
  command(
      "scontrol",
      "echo 'MaxArraySize = 1001'; echo 'SchedulerParameters = bf_continue,max_array_tasks=3,x=9'");
  ASSERT_EQ(submit().exit, 0);
  const std::string calls = read_text(scratch / "bin/sbatch.log");
  EXPECT_TRUE(
      has(calls, "--job-name=clrip --array=1-3 --cpus-per-task=1 --partition=long --time=5 "));
  EXPECT_TRUE(
      has(calls, "--job-name=clrip-merge --partition=long --time=5 --dependency=afterany:41"));
  EXPECT_EQ(calls.find("7-9"), std::string::npos);
}

TEST_F(Submit, SaysThatTheArrayIsLiveWhereTheMergeJobIsRefusedAndReportsNextTime) {
  command("sbatch", "case \"$*\" in *merge*) echo 'job limit reached'; exit 1;; esac; echo 41");
  const Finished refused = submit();
  EXPECT_EQ(refused.exit, 2);
  EXPECT_TRUE(has(refused.err, "job limit reached\nArray job 41 was accepted and will run"));
  ASSERT_EQ(clrip({"run", spec, "--out", out, "--shard", "1/1"}).exit, 0);
  EXPECT_EQ(submit().exit, 0);
  EXPECT_TRUE(std::filesystem::exists(out + "/report.html"));
}

TEST_F(Submit, ItsJobsNeedNoneOfTheUsersVariablesAndNameAFileThatANodeLacks) {
  scratch.write("solver.sh", "true");
  scratch.write("s.yaml",
                "{instances: {generate: {retailers: 3, count: 20}}, until_decided: {margin: 1},\n"
                " algorithms: [hm, {name: mine, command: [/bin/sh, solver.sh, '{output}']}]}");
  command("sbatch", "echo \"$SBATCH_CONSTRAINT $SBATCH_QOS\" >> \"$0.log\"; echo 41");
  ASSERT_EQ(submit("SBATCH_EXPORT=NONE SBATCH_CONSTRAINT='zen|ice' SBATCH_QOS=long").exit, 0);
  const auto job = [&](const std::string& name) {
    return run_process({"env", "-i", "SLURM_ARRAY_TASK_ID=1", "/bin/sh", out + "/slurm/" + name})
        .output;
  };
  job("array.sh");
  job("merge.sh");
  EXPECT_EQ(read_text(scratch / "bin/sbatch.log"),
            "zen|ice long\nzen|ice long\nzen|ice long\nzen|ice long\n");
  std::filesystem::remove(scratch / "solver.sh");
  EXPECT_TRUE(has(job("array.sh"), "a solver needs " + scratch / "solver.sh"));
}

/// Knows job 41 only where it is asked with these last words.
std::string queue_at(const std::string& ending) {
  return "case \"$*\" in *--jobs=41*" + ending +
         ") echo 'CLUSTER: east'; echo 41;; *) echo 'Invalid job id specified'; exit 1;; esac";
}

TEST_F(Submit, KeepsToTheClusterThatSbatchChose) {
  command("scontrol",
          "case $1 in *=west) n=4;; *=east) n=6;; *) n=3;; esac; echo \"MaxArraySize = $n\"");
  command("sbatch",
          "echo \"$*\" >> \"$0.log\"; case \"$*\" in *merge*) echo '42;east';; *) echo '41;east';; "
          "esac; echo 'sbatch: a warning; of sorts'");
  command("squeue", queue_at("--clusters=east"));
  EXPECT_TRUE(has(submit("SBATCH_CLUSTERS=east,west").out,
                  "array job 41 on east and merge job 42 on east"));
  const std::string calls = read_text(scratch / "bin/sbatch.log");
  EXPECT_TRUE(has(calls, "--array=1-3 "));
  EXPECT_TRUE(has(calls, "--clusters=east --dependency=afterany:41 "));
  const Finished again = submit();
  EXPECT_EQ(again.exit, 2);
  EXPECT_TRUE(
      has(again.err, "still in the queue; wait for them, or run: scancel --clusters=east 41\n"));
  EXPECT_EQ(read_text(scratch / "bin/sbatch.log"), calls);

  command("squeue", "exit 0");
  command("sbatch", "case \"$*\" in *merge*) exit 1;; esac; echo '43;east'");
  EXPECT_TRUE(has(submit().err, "cancel it with: scancel --clusters=east 43\n"));
}

TEST_F(Submit, TakesARecordedIdWithoutAClusterForALocalOne) {
  scratch.write("out/slurm/jobs", "41\n42\n");
  command("squeue", queue_at("--format=%F"));
  EXPECT_TRUE(has(submit().err, "or run: scancel 41\n"));
}

}  // namespace
}  // namespace clrip::test
