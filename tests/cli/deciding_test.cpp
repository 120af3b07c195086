#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <set>

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "system/process.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

// Studies under `until_decided`, metrics, the table by instance and bundles, through the program.

namespace clrip::test {
namespace {

class Deciding : public testing::Test {
 protected:
  [[nodiscard]] std::set<std::string> runs_in(const std::string& folder) const {
    std::set<std::string> keys;
    for (const Row& row : parse_csv(clrip({"export", scratch / folder}).out))
      keys.insert(row.at("run"));
    return keys;
  }

  [[nodiscard]] Finished run(const std::string& folder,
                             std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"run", spec, "--out", scratch / folder});
    return clrip(options);
  }

  Scratch scratch;
  std::string spec = scratch.write("s.yaml", R"(
instances: {generate: {depots: 3, retailers: 12, count: 300}}
until_decided: {margin: 2}
algorithms: [hm, {name: eea, generations: [1, 20, 40]}])");
};

TEST_F(Deciding, TheSameRunsAreDoneOnAnyThreadsAndAfterAKill) {
  EXPECT_TRUE(has(run("one", {"--threads", "1"}).out, "Decided after"));
  Program killed({"run", spec, "--out", scratch / "two", "--threads", "2"});
  killed.await("leads");
  killed.signal(SIGKILL);
  killed.finish();
  EXPECT_EQ(run("two", {"--threads", "16"}).exit, 0);
  EXPECT_EQ(runs_in("one"), runs_in("two"));
  EXPECT_LT(runs_in("one").size(), 600U);
  EXPECT_TRUE(has(run("one").err, " 0 to do"));
  EXPECT_TRUE(has(clrip({"status", scratch / "one"}).out, "Decided after"));
}

TEST_F(Deciding, AHigherCountGoesOnFromTheStoredRuns) {
  EXPECT_TRUE(has(run("out", {"--set", "count=9", "--set", "until_decided.margin=0.5"}).out,
                  "Not decided"));
  const std::set<std::string> first = runs_in("out");
  EXPECT_TRUE(has(run("out", {"--set", "until_decided.margin=0.5"}).out, "Decided after"));
  EXPECT_TRUE(std::ranges::includes(runs_in("out"), first));
}

TEST_F(Deciding, SubmitGoesFromStageToStage) {
  // These stand in for Slurm. sbatch only queues a script, and the loop below runs it.
  for (const auto& [name, script] : std::map<std::string, std::string>{
           {"scontrol", "true"}, {"squeue", "true"}, {"sbatch", "touch \"$0.queued\"; echo 41"}}) {
    std::filesystem::permissions(scratch.write("bin/" + name, "#!/bin/sh\n" + script),
                                 std::filesystem::perms::owner_all);
  }
  const auto drive = [&](const std::string& tasks) {
    return run_process({"sh", "-c",
                        "rm -rf cluster; PATH=$PWD/bin:$PATH; '" CLRIP_PROGRAM
                        "' submit s.yaml --out cluster --shards 2\n"
                        "while rm bin/sbatch.queued; do for task in " +
                            tasks +
                            "; do SLURM_ARRAY_TASK_ID=$task sh cluster/slurm/array.sh; done; sh "
                            "cluster/slurm/merge.sh; done"},
                       {.folder = scratch / ""})
        .output;
  };
  EXPECT_TRUE(has(drive(""), "the last jobs stored no run"));
  EXPECT_TRUE(has(drive("1 2"), "Decided after"));
  EXPECT_EQ(run("local").exit, 0);
  EXPECT_EQ(runs_in("cluster"), runs_in("local"));

  scratch.write(
      "s.yaml",
      "instances: {generate: {depots: 2, retailers: 6, count: 9}}\n"
      "algorithms: {name: eea, generations: 2, grid: {min: 3, max: 9}}\ntune: {runs: 30}");
  EXPECT_TRUE(has(drive("1 2"), "The winner, grid="));
  EXPECT_EQ(clrip({"tune", spec, "--out", scratch / "tuned"}).exit, 0);
  EXPECT_EQ(runs_in("cluster"), runs_in("tuned"));
  EXPECT_EQ(read_text(scratch / "cluster/winner.yaml"), read_text(scratch / "tuned/winner.yaml"));
}

class OwnSolver : public testing::Test {
 protected:
  OwnSolver() {
    scratch.write("data/sites.csv", "id,x,y,demand\nR1,1,2,30\nR2,4,4,50\n");
    scratch.write("data/net.yaml",
                  "depots: [{id: D, x: 0, y: 0, opening_cost: 5}]\nretailers: sites.csv\n");
    scratch.write("work/solve.sh", R"sh(echo "in $PWD"
cat >"$1" <<END
{"routes": [{"depot": "D", "retailers": [$(cat "$2")]}], "metrics": {"moves": 12, "phase": {"seconds": 0.5}}}
END
)sh");
    scratch.write("data/order.txt", R"("R1", "R2")");
    spec = scratch.write(
        "work/s.yaml",
        "instances: {files: " + scratch / "data/*.yaml" +
            "}\nreplicates: 2\nalgorithms: [{name: eea, generations: 7}, {name: own, command: [sh, "
            "solve.sh, '{output}', " +
            scratch / "data/order.txt" +
            "]}]\ntables: {rows: algorithm, columns: [{title: moves, value: metrics.moves}]}");
    EXPECT_EQ(clrip({"run", spec, "--out", out}).exit, 0);
  }

  [[nodiscard]] ProcessResult shell(const std::string& script) const {
    return run_process({"sh", "-c", "export CLRIP='" CLRIP_PROGRAM "'; " + script},
                       {.folder = scratch / ""});
  }

  Scratch scratch;
  std::string spec;
  std::string out = scratch / "out";
};

TEST_F(OwnSolver, ItsMetricsServeInTheExportAndInTables) {
  const std::vector<Row> rows = parse_csv(clrip({"export", out}).out);
  EXPECT_EQ(rows.at(0).at("metrics.generations"), "7");
  EXPECT_EQ(rows.at(0).at("metrics.moves"), "");
  EXPECT_EQ(rows.at(2).at("metrics.phase.seconds"), "0.5");
  EXPECT_EQ(rows.at(2).at("evaluations"), "");
  EXPECT_EQ(parse_csv(read_text(out + "/tables/s.csv")).at(1).at("moves"), "12");
}

TEST_F(OwnSolver, TheTableByInstanceHasEachSettingsFigures) {
  const std::vector<Row> runs = parse_csv(clrip({"export", out}).out);
  const std::vector<Row> table = parse_csv(read_text(out + "/tables/s-instances.csv"));
  ASSERT_EQ(table.size(), 3U);
  EXPECT_EQ(table[0].at("own mean"), runs.at(2).at("cost"));
  EXPECT_EQ(table[1].at("own mean"), runs.at(2).at("cost"));
  EXPECT_EQ(table[2].at("eea best"), "1");
  const std::string latex = read_text(out + "/tables/s-instances.tex");
  EXPECT_TRUE(has(latex, "\\multicolumn{3}{c}{own}"));
  EXPECT_TRUE(has(latex, "\\textbf{"));
}

TEST_F(OwnSolver, ItsBundleRunsElsewhereAndTellsAChange) {
  const Finished bundle = clrip({"bundle", out, "-o", scratch / "paper.tar.gz"});
  ASSERT_EQ(bundle.exit, 0) << bundle.err;
  EXPECT_TRUE(has(bundle.err, "The program 'sh'"));
  ASSERT_TRUE(shell("rm -r data work out && tar -xzf paper.tar.gz").succeeded());
  EXPECT_EQ(shell("grep -rlF \"$PWD\" paper").output, "");
  const ProcessResult same = shell("paper/rerun.sh");
  EXPECT_TRUE(same.succeeded()) << same.output;
  EXPECT_TRUE(has(same.output, "of 4 runs, 4 came out the same"));
  const ProcessResult changed =
      shell(R"(echo '"R2", "R1"' >`find paper -name order.txt`; paper/rerun.sh)");
  EXPECT_EQ(changed.code, 1);
  EXPECT_TRUE(has(changed.output, "differs: net own replicate 1"));
}

TEST_F(OwnSolver, ItsBundleNamesWhatHasChangedOrGone) {
  scratch.write("data/order.txt", R"("R2", "R1")");
  EXPECT_TRUE(has(clrip({"bundle", out, "-o", scratch / "a.tar.gz"}).err,
                  "The solver 'own' as it was run"));
  std::filesystem::remove(scratch / "data/net.yaml");
  EXPECT_TRUE(has(clrip({"bundle", out, "-o", scratch / "a.tar.gz"}).err, "cannot be run again"));
}

}  // namespace
}  // namespace clrip::test
