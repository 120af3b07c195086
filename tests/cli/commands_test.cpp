#include <csignal>

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

class Commands : public testing::Test {
 protected:
  [[nodiscard]] std::vector<Row> exported() const { return parse_csv(clrip({"export", out}).out); }

  Scratch scratch;
  std::string out = scratch / "out";
  std::string spec = scratch.write("s.yaml",
                                   "replicates: 3\n"
                                   "instances: [{generate: {depots: 3, retailers: 9}}]\n"
                                   "algorithms: [{name: eea, generations: 9, grid: [4, 5]}]\n");
};

TEST_F(Commands, GenerateSolveAndCheckAgree) {
  const std::string instance = scratch / "i.yaml";
  const std::string plan = scratch / "p.json";
  ASSERT_EQ(
      clrip({"generate", "--depots", "4", "--retailers", "010", "--seed", "3", "-o", instance})
          .exit,
      0);
  const Finished solved =
      clrip({"solve", instance, "--algorithm", "hm", "--seed", "2", "-o", plan});
  const std::string cost = std::to_string(cost_of(solve(generated(4, 10, 3), {"hm", 2})));
  EXPECT_TRUE(has(solved.out, cost.substr(0, cost.find('.'))));
  const Finished checked = clrip({"check", instance, plan});
  EXPECT_EQ(checked.exit, 0);
  EXPECT_TRUE(has(checked.out, cost));
  const auto check_changed = [&](const char* from, const char* to) {
    return clrip(
               {"check", instance, scratch.write("q.json", replace_all(read_text(plan), from, to))})
        .exit;
  };
  EXPECT_EQ(check_changed("\"R1\"", "\"R2\""), 1);
  EXPECT_EQ(check_changed("\"total_cost\": ", "\"total_cost\": 1"), 1);
  EXPECT_EQ(check_changed("]", ""), 2);
}

TEST_F(Commands, BadUsageExitsWithTwoAndWritesNothing) {
  for (const std::vector<std::string>& words :
       std::vector<std::vector<std::string>>{{},
                                             {"rnu"},
                                             {"run"},
                                             {"run", scratch / "none.yaml"},
                                             {"status", out},
                                             {"run", spec, "--out", out, "--threads", "0"},
                                             {"run", spec, spec, "--out", out},
                                             {"run", spec, "--out", out, "--set", "budget=5"},
                                             {"generate", "--budget", "5"}}) {
    const Finished finished = clrip(words);
    EXPECT_EQ(finished.exit, 2) << finished.err;
    EXPECT_EQ(finished.out, "");
    EXPECT_FALSE(std::filesystem::exists(out));
  }
}

TEST_F(Commands, ADryRunListsThePlanAndWritesNothing) {
  const Finished finished = clrip({"run", "--set", "grid=[6, 7]", spec, "--out", out, "--dry-run"});
  EXPECT_TRUE(has(finished.out, "eea grid=7 replicate 3"));
  EXPECT_TRUE(has(finished.out, "6 runs: 0 already stored, 6 to do"));
  EXPECT_FALSE(std::filesystem::exists(out));
}

TEST_F(Commands, RerunningDoesOnlyWhatIsMissingAndDeletesNothing) {
  EXPECT_TRUE(has(clrip({"run", spec, "--out", out}).err, "0 already stored, 6 to do"));
  const std::vector<Row> first = exported();
  EXPECT_TRUE(has(clrip({"run", spec, "--out", out}).err, "6 already stored, 0 to do"));
  EXPECT_EQ(exported(), first);
  EXPECT_TRUE(has(clrip({"run", spec, "--out", out, "--set", "replicates=5"}).err,
                  "6 already stored, 4 to do"));
  EXPECT_TRUE(has(clrip({"run", spec, "--out", out, "--set", "generations=8"}).err,
                  "0 already stored, 6 to do"));
  EXPECT_EQ(exported().size(), 16U);
  EXPECT_TRUE(has(clrip({"status", out}).out, "16 distinct runs stored, 10 of them from earlier"));
  EXPECT_TRUE(has(clrip({"run", spec, "--out", out}).err, "6 already stored, 0 to do"));
  EXPECT_EQ(parse_csv(clrip({"export", out, "--study", "s"}).out), first);
  for (const char* column : {"instance", "algorithm", "parameters", "replicate", "seed", "status",
                             "cost", "wall_seconds", "cpu_seconds", "grid", "commit"}) {
    EXPECT_NE(first.at(0).at(column), "");
  }
}

TEST_F(Commands, AnInterruptedRunIsNotStoredAndSaysHowToResume) {
  for (const int signal : {SIGINT, SIGTERM}) {
    Program program({"run", spec, "--out", out, "--set", "generations=1e12"});
    program.await("to do");
    EXPECT_TRUE(has(clrip({"run", spec, "--out", out}).err, "another clrip is writing here"));
    program.signal(signal);
    const Finished finished = program.finish();
    EXPECT_EQ(finished.exit, 130);
    EXPECT_TRUE(has(finished.err, "Run the same command to resume"));
    EXPECT_TRUE(exported().empty());
  }
}

TEST_F(Commands, ReproducePrintsAndWritesAllSixTables) {
  const Finished finished = clrip({"reproduce", "--quick", "--out", out, "--set",
                                   "eea.generations=5", "--set", "optimum=false"});
  ASSERT_EQ(finished.exit, 0) << finished.err;
  for (const char* part : {"Table 1", "Table 2", "Table 3", "Table 4", "Table 5", "Table 6",
                           "32068.77", "calibration", "Changed from the spec"}) {
    EXPECT_TRUE(has(finished.out, part));
  }
  const std::vector<Row> table = parse_csv(read_text(out + "/tables/table4.csv"));
  ASSERT_EQ(table.size(), 10U);
  EXPECT_EQ(table[9].at("paper HM"), "34077.33");
  EXPECT_EQ(table[9].at("EEA"), parse_csv(read_text(out + "/tables/table1.csv")).at(1).at("cost"));
  EXPECT_EQ(clrip({"report", out}).out, finished.out);
}

}  // namespace
}  // namespace clrip::test
