#include <csignal>

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "system/process.hpp"
#include "tests/support/program.hpp"
#include "tests/support/solvers.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

std::string plugin_named(const std::string& name) {
  return CLRIP_PLUGIN_DIR "/lib" + name + ".so";
}

class Plugins : public testing::Test {
 protected:
  /// The spec has two instances, with two and three retailers.
  std::vector<std::string> words_for(const std::string& plugin, const std::string& algorithms,
                                     std::vector<std::string> flags = {}) const {
    const std::string spec = scratch.write(
        "s.yaml", "instances: {generate: {depots: 2, retailers: [2, 3]}}\nalgorithms: " +
                      algorithms + (plugin.empty() ? "" : "\nplugins: [" + plugin + ']'));
    flags.insert(flags.begin(), {"run", spec, "--out", out, "--threads", "1"});
    return flags;
  }

  Finished run(const std::string& plugin, const std::string& algorithms,
               const std::vector<std::string>& flags = {}) const {
    return Program(words_for(plugin, algorithms, flags), "export PATH=/nonexistent").finish();
  }

  [[nodiscard]] std::vector<Row> rows(const std::string& retailers) const {
    std::vector<Row> all = parse_csv(clrip({"export", out, "--study", "s"}).out);
    std::erase_if(
        all, [&](const Row& row) { return !row.at("instance").starts_with("2x" + retailers); });
    return all;
  }

  Scratch scratch;
  std::string out = scratch / "out";
  std::string mine = plugin_named("mine");
  std::string unruly = plugin_named("unruly");
};

TEST_F(Plugins, AStudyGivesWhatSolveGivesAndResumesUntilTheFileChanges) {
  const std::string copy = scratch.write("libcopy.so", read_bytes(mine));
  const std::string entries = "[{name: mine, tries: {min: 1, max: 3, step: 2}}, hm]";
  const Finished first = run("libcopy.so", entries);
  ASSERT_EQ(first.exit, 0) << first.err;
  const Row row = rows("3").at(1);
  ASSERT_EQ(row.at("tries"), "3");
  const std::string instance =
      scratch.write("i.yaml", clrip({"export", out, "--instance", row.at("run")}).out);
  EXPECT_EQ(clrip({"solve", instance, "--plugin", mine, "--algorithm", "mine", "--param", "tries=3",
                   "--seed", row.at("seed"), "-o", scratch / "plan.json"})
                .exit,
            0);
  EXPECT_TRUE(has(clrip({"check", instance, scratch / "plan.json"}).out,
                  std::to_string(std::stod(row.at("cost")))));

  EXPECT_TRUE(has(run("", entries, {"--plugin", mine}).err, "6 already stored"));
  EXPECT_TRUE(has(clrip({"run", out + "/s-recommended.yaml", "--dry-run"}).out, "2 runs"));
  std::filesystem::remove(copy);
  scratch.write("libcopy.so", read_bytes(mine) + "changed");
  EXPECT_TRUE(has(run("libcopy.so", entries).err, "2 already stored, 4 to do"));
  EXPECT_EQ(clrip({"status", out, "--verify"}).exit, 0);
}

TEST_F(Plugins, TuningSubmittingAndTheListKnowThem) {
  const std::string spec =
      scratch.write("t.yaml",
                    "instances: {generate: {depots: 2, retailers: 6, count: 4}}\n"
                    "algorithms: {name: mine, tries: {min: 1, max: 20}}\ntune: {runs: 30}");
  const Finished tuned =
      Program({"tune", spec, "--plugin", mine, "--out", out}, "export PATH=/nonexistent").finish();
  ASSERT_EQ(tuned.exit, 0) << tuned.err;
  EXPECT_TRUE(has(clrip({"submit", out + "/winner.yaml", "--plugin", unruly, "--set",
                         "mine.tries=77", "--out", scratch / "cluster", "--dry-run"})
                      .out,
                  "libunruly.so"));
  EXPECT_TRUE(has(clrip({"algorithms", "mine", "--plugin", mine}).out, "tries=10"));
  EXPECT_TRUE(has(clrip({"algorithms", "ga", "--plugin", unruly}).out, "fatal"));
}

TEST_F(Plugins, OneThatCannotBeUsedIsRefusedBeforeAnyRun) {
  scratch.write("notes.so", std::string(100, 'x'));
  for (const auto& [plugin, cause] : std::map<std::string, std::string>{
           {"absent.so", "absent.so does not exist"},
           {"notes.so", "cannot be loaded: invalid ELF header"},
           {plugin_named("outdated"), "was built for clrip 0.0.1"},
           {mine + ", " + scratch.write("twin.so", read_bytes(mine) + ' '),
            "'mine', which is taken"}}) {
    const Finished refused = run(plugin, "hm");
    EXPECT_EQ(refused.exit, 2);
    EXPECT_TRUE(has(refused.err, "s.yaml:3: the plug-in"));
    EXPECT_TRUE(has(refused.err, cause));
  }
  EXPECT_FALSE(std::filesystem::exists(out));
}

TEST_F(Plugins, AFaultFailsThatRunOnly) {
  const Finished finished = run(unruly,
                                "[{name: unruly, fault: [crash, exit, throw, forget]}, {name: "
                                "unruly, fault: swell, memory_limit: 300},"
                                " {name: unruly, fault: hang, time_limit: 0.2, grace: 0.3},"
                                " {name: unruly, fault: spin, time_limit: 0.1 cpu, grace: 0.1}]");
  EXPECT_EQ(finished.exit, 1);
  std::vector<std::string> endings;
  for (const Row& row : rows("3")) endings.push_back(row.at("status"));
  EXPECT_EQ(join(endings, " "), "crashed crashed failed infeasible out_of_memory timeout timeout");
  ASSERT_EQ(rows("2").size(), 7U);
  for (const Row& row : rows("2")) EXPECT_EQ(row.at("status"), "ok") << row.at("message");
  EXPECT_EQ(clrip({"export", out, "--log", rows("3").at(0).at("run")}).out, "about to crash\n");
  EXPECT_EQ(rows("3").at(2).at("message"), "out of luck");
}

TEST_F(Plugins, NoRunSeesWhatAnEarlierOneLeft) {
  const Finished finished =
      run(unruly, "{name: unruly, fault: [behave, age, leak], memory_limit: 300}",
          {"--set", "replicates=4", "--set", "retailers=3"});
  EXPECT_EQ(finished.exit, 0) << finished.err;
  ASSERT_EQ(rows("3").size(), 12U);
  for (const Row& row : rows("3")) EXPECT_EQ(row.at("evaluations"), "1");
}

TEST_F(Plugins, TheirProcessesAreCountedAndOnlyTheWorkerAnswers) {
  const Finished finished = run(unruly,
                                "[{name: unruly, fault: fork}, {name: unruly, fault: delegate, "
                                "time_limit: 0.1 cpu, grace: 60}]");
  ASSERT_EQ(finished.exit, 0) << finished.err;
  EXPECT_EQ(rows("3").at(0).at("evaluations"), "1");
  EXPECT_GE(std::stod(rows("3").at(0).at("cpu_seconds")), 0.05);
  EXPECT_EQ(rows("3").at(1).at("stopped"), "false");
  EXPECT_GE(std::stod(rows("3").at(1).at("cpu_seconds")), 0.1);
}

TEST_F(Plugins, ALibraryOfOneIsPartOfItAndOfItsBundle) {
  const std::string helper = scratch.write("libhelper.so", read_bytes(plugin_named("helper")));
  scratch.write("libhelped.so", read_bytes(plugin_named("helped")));
  ASSERT_EQ(run("libhelped.so", "helped").exit, 0);
  EXPECT_TRUE(has(run("libhelped.so", "helped").err, "2 already stored"));
  scratch.write("libhelper.so", read_bytes(helper) + "changed");
  EXPECT_TRUE(has(run("libhelped.so", "helped").err, "0 already stored"));
  ASSERT_EQ(clrip({"bundle", out, "-o", scratch / "b.tgz"}).exit, 0);
  EXPECT_TRUE(has(run_process({"tar", "-tf", scratch / "b.tgz"}).output, "b/files/s/libhelper.so"));
}

TEST_F(Plugins, RerunRepeatsARunWithItsOutputAndChangesNoStore) {
  run(unruly,
      "[{name: unruly, fault: [behave, crash]}, {name: unruly, fault: hang, time_limit: 0.1, "
      "grace: 0}, hm]");
  const std::string store = read_bytes(out + "/results.sqlite");
  ASSERT_EQ(rows("3").size(), 4U);
  for (const Row& row : rows("3")) {
    const Finished again = clrip({"rerun", out, row.at("run").substr(0, 12)});
    EXPECT_EQ(again.exit, 0) << again.out << again.err;
    EXPECT_TRUE(has(again.out, "same: " + (row.at("status") == "ok" ? "cost " + row.at("cost")
                                                                    : row.at("status"))));
    EXPECT_EQ(again.out.starts_with("about to " + row.at("fault")), row.at("algorithm") != "hm");
  }
  EXPECT_TRUE(read_bytes(out + "/results.sqlite") == store);
}

TEST_F(Plugins, TheirThreadsAreCountedAndPinned) {
  ASSERT_EQ(run(unruly, "{name: unruly, fault: thread}", {"--pin"}).exit, 0);
  EXPECT_GE(std::stod(rows("3").at(0).at("cpu_seconds")), 0.05);
  EXPECT_EQ(rows("3").at(0).at("cache_hits"), "1");
}

TEST_F(Plugins, OnlyTheRunsThatUseAnOperatorDependOnItsFile) {
  ASSERT_EQ(run("", "{name: eea, generations: 20}").exit, 0);
  const Finished finished =
      run(unruly, "{name: eea, generations: 20, order_mutation: [swap, fatal]}");
  EXPECT_TRUE(has(finished.err, "2 already stored, 2 to do"));
  EXPECT_EQ(rows("3").at(1).at("status"), "crashed");
}

TEST_F(Plugins, AnInterruptionEndsAHangingRunAndStoresNothingOfIt) {
  Program program(words_for(unruly, "{name: unruly, fault: hang}", {"--set", "retailers=3"}));
  program.await("1 to do");
  program.signal(SIGINT);
  EXPECT_EQ(program.finish().exit, 130);
  EXPECT_TRUE(rows("3").empty());
}

TEST_F(Plugins, InitWritesTheExampleAndOverwritesNothing) {
  ASSERT_EQ(clrip({"init", "--solver", "cpp", scratch / "new"}).exit, 0);
  const std::string code = read_text(scratch / "new/mine.cpp");
  EXPECT_EQ(code, read_text(source("examples/plugin/mine.cpp")));
  EXPECT_LT(std::ranges::count(code, '\n'), 100);
  scratch.write("study.yaml", "my own");
  EXPECT_EQ(clrip({"init", "--solver", "cpp", scratch / ""}).exit, 2);
  EXPECT_EQ(read_text(scratch / "study.yaml"), "my own");
  EXPECT_FALSE(std::filesystem::exists(scratch / "mine.cpp"));
}

}  // namespace
}  // namespace clrip::test
