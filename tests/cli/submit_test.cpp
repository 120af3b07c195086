#include "engine/support/text_file.hpp"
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

  [[nodiscard]] Finished submit() const {
    return Program({"submit", spec, "--out", out, "--partition", "long"},
                   "export SBATCH_ARRAY_INX=7-9 PATH='" + scratch / "bin" + '\'')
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

}  // namespace
}  // namespace clrip::test
