#include "experiments/run/shards.hpp"

#include <algorithm>

#include "experiments/store/results.hpp"
#include "experiments/store/schema.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string text =
    "replicates: 5\ninstances: {generate: {depots: 3, retailers: [5, 30]}}\n"
    "algorithms: [hm, {name: eea, generations: [5, 40]}]\nslurm: {account: lab, time: 1:00:00, "
    "shards: 3}\n";

class Shards : public testing::Test {
 protected:
  [[nodiscard]] Finished run_shard(const std::string& shard, const std::string& folder) const {
    return clrip({"run", spec, "--shard", shard, "--out", folder});
  }

  /// With no Slurm in reach, whatever is installed.
  [[nodiscard]] Finished submit(std::vector<std::string> flags) const {
    flags.insert(flags.begin(), {"submit", spec, "--out", out});
    return Program(flags, "export PATH=/nonexistent").finish();
  }

  Scratch scratch;
  std::string out = scratch / "out";
  std::string spec = scratch.write("s.yaml", text);
};

TEST_F(Shards, HoldEachRunOnceInPartsOfLikeEffort) {
  const Plan plan = make_plan({spec, text});
  const std::vector<Job> jobs = jobs_of({&plan, 1});
  std::map<Digest, int> seen;
  std::vector<double> efforts;
  for (const std::vector<Job>& part : split_jobs(jobs, 4)) {
    double& effort = efforts.emplace_back();
    for (const Job& job : part) {
      effort += job.effort;
      EXPECT_EQ(++seen[job.run.key], 1);
    }
  }
  EXPECT_EQ(seen.size(), 30U);
  EXPECT_LT(std::ranges::max(efforts), 1.1 * std::ranges::min(efforts));
  for (const char* bad : {"0/3", "4/3", "2", "a/b"}) {
    const Finished refused = run_shard(bad, out);
    EXPECT_EQ(refused.exit, 2);
    EXPECT_TRUE(has(refused.err, "--shard"));
  }
}

TEST_F(Shards, MergeToWhatOneRunGivesAndReportWhatIsMissing) {
  const std::string other = scratch / "other";
  const std::string all = scratch / "all";
  ASSERT_EQ(run_shard("1/3", out).exit, 0);
  ASSERT_EQ(run_shard("3/3", out).exit, 0);
  EXPECT_TRUE(has(clrip({"status", out}).out, "shard-3-of-3.sqlite"));
  const Finished partial = clrip({"merge", out, "--out", all});
  EXPECT_EQ(partial.exit, 1);
  EXPECT_TRUE(has(partial.out, "missing: s: "));
  EXPECT_TRUE(has(submit({"--dry-run"}).out, "#SBATCH --array=2\n"));

  ASSERT_EQ(run_shard("2/3", other).exit, 0);
  for (int again = 0; again < 2; ++again) {
    EXPECT_EQ(clrip({"merge", out, other, all, "--out", all}).out,
              "30 runs stored, 0 missing, 0 in conflict\n");
  }
  EXPECT_TRUE(has(run_shard("1/2", all).err, " 0 to do"));
  Program({"run", spec, "--out", scratch / "whole"}, "export PATH=/nonexistent").finish();
  const Results merged = Results::of_folder(all);
  const Results whole = Results::of_folder(scratch / "whole");
  ASSERT_EQ(whole.studies().at(0).runs().size(), 30U);
  for (const PlannedRun& run : whole.studies().at(0).runs()) {
    EXPECT_EQ(merged.record(run.key).solution, whole.record(run.key).solution);
  }
}

TEST_F(Shards, AConflictIsReportedAndAFailureGivesWayToASuccess) {
  const std::string other = scratch / "other";
  ASSERT_EQ(run_shard("1/1", out).exit, 0);
  std::filesystem::copy(out, other);
  Database(out + "/shard-1-of-1.sqlite")
      .execute("UPDATE runs SET status = 'failed' WHERE rowid = 1");
  Database(other + "/shard-1-of-1.sqlite")
      .execute("UPDATE runs SET solution = '[]' WHERE rowid = 2");
  const Finished merged = clrip({"merge", out, other, "--out", scratch / "all"});
  EXPECT_EQ(merged.exit, 1);
  EXPECT_TRUE(has(merged.out, "0 missing, 1 in conflict"));
  EXPECT_EQ(clrip({"status", scratch / "all"}).exit, 0);
}

TEST_F(Shards, ADryRunShowsTheScriptsWithFlagsOverTheSpec) {
  const Finished dry = submit({"--dry-run", "--account", "other", "--memory", "2G", "--cpus", "4",
                               "--at-once", "2", "--set", "title=it's $x"});
  for (const char* part :
       {"--array=1-3%2\n", "--account=other\n", "--time=1:00:00\n", "--mem=2G\n",
        "--cpus-per-task=4\n", "'title=it'\\''s $x' --threads 4 --shard \"$SLURM_ARRAY_TASK_ID/3\"",
        " merge "}) {
    EXPECT_TRUE(has(dry.out, part));
  }
  EXPECT_FALSE(std::filesystem::exists(out));
  const Finished refused = submit({"--dry-run", "--partition", "a\nb"});
  EXPECT_EQ(refused.exit, 2);
  EXPECT_TRUE(has(refused.err, "--partition"));
  EXPECT_TRUE(has(submit({}).err, "there is no sbatch here"));
}

}  // namespace
}  // namespace clrip::test
