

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

TEST_F(Commands, SolvePrintsOnePlanOnAnyNumberOfThreads) {
  const std::string instance = scratch / "i.yaml";
  ASSERT_EQ(clrip({"generate", "--retailers", "30", "-o", instance}).exit, 0);
  const auto on = [&](const char* threads) {
    return clrip({"solve", instance, "--param", "iterations=3000", "--threads", threads});
  };
  const std::string plan = clrip({"solve", instance, "--param", "iterations=3000"}).out;
  EXPECT_TRUE(has(plan, "total"));
  EXPECT_EQ(on("1").out, plan);
  EXPECT_EQ(on("3").out, plan);
  EXPECT_TRUE(has(on("0").err, "--threads"));
}

TEST_F(Commands, BadUsageExitsWithTwoAndWritesNothing) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> mistakes = {
      {{}, "command"},
      {{"rnu"}, "rnu"},
      {{"run"}, "SPEC"},
      {{"run", scratch / "none.yaml"}, "none.yaml: "},
      {{"status", out}, "no results here"},
      {{"run", spec, "--out", out, "--threads", "0"}, "--threads"},
      {{"run", spec, spec, "--out", out}, "the name 's' is taken"},
      {{"run", spec, "--out", out, "--set", "budget=5"}, "the budget, 5,"},
      {{"generate", "--budget", "5"}, "budget"}};
  for (const auto& [words, cause] : mistakes) {
    const Finished finished = clrip(words);
    EXPECT_EQ(finished.exit, 2) << finished.err;
    EXPECT_TRUE(has(finished.err, cause));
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

TEST_F(Commands, CsvFilesGivenStraightOrNamedInAnInstanceGiveOnePlan) {
  const std::string folder = source("examples/network");
  const std::vector<std::string> tables = {
      "--depots",    folder + "/depots.csv", "--retailers", folder + "/retailers.csv",
      "--distances", folder + "/roads.csv",  "--set",       "budget=2400"};
  const auto with_tables = [&](std::vector<std::string> words) {
    words.insert(words.end(), tables.begin(), tables.end());
    return clrip(words);
  };
  const std::string plan = scratch / "plan.json";
  const Finished straight =
      with_tables({"solve", "--algorithm", "hm", "-o", plan, "--map", scratch / "map.svg"});
  ASSERT_EQ(straight.exit, 0) << straight.err;
  EXPECT_EQ(with_tables({"check", plan}).exit, 0);
  std::filesystem::copy(folder, scratch / "내 망 [1]");
  const std::string named = scratch.write("내 망 [1]/network.yaml",
                                          "{depots: depots.csv, retailers: retailers.csv, "
                                          "distances: roads.csv, model: {budget: 2400}}");
  EXPECT_EQ(clrip({"solve", named, "--algorithm", "hm"}).out, straight.out);
  EXPECT_TRUE(has(clrip({"check", named, plan, "--set", "distance_cost=2"}).err, "total_cost is"));
  EXPECT_TRUE(has(clrip({"solve", folder + "/depots.csv"}).err, "--depots"));

  const std::string study =
      scratch.write("내 망 [1]/s.yaml", "{instances: [files: net*.yaml], algorithms: hm}");
  ASSERT_EQ(clrip({"run", study, "--out", out}).exit, 0);
  scratch.write("내 망 [1]/roads.csv", replace_all(read_text(folder + "/roads.csv"), ",0,", ",,"));
  EXPECT_TRUE(has(clrip({"run", study, "--out", out}).err, "1 already stored"));
  scratch.write("내 망 [1]/roads.csv", replace_all(read_text(folder + "/roads.csv"), "7,", "8,"));
  EXPECT_TRUE(has(clrip({"run", study, "--out", out}).err, "0 already stored"));
}

TEST_F(Commands, AGermanLocaleChangesNoNumber) {
  const std::string locales = scratch / "";
  const std::string german = "localedef -i de_DE -f ISO-8859-1 '" + locales +
                             "de_DE'\nexport LOCPATH='" + locales +
                             "' LC_ALL=de_DE\n[ \"$(locale decimal_point)\" = , ] || exit 99";
  const Finished finished =
      Program({"run", spec, "--out", out, "--set", "mutation_rate=0.25"}, german).finish();
  ASSERT_EQ(finished.exit, 0) << finished.err;
  const std::string plain = scratch / "plain";
  clrip({"run", spec, "--out", plain, "--set", "mutation_rate=0.25"});
  for (const char* file : {"/tables/s-summary.csv", "/figures/s-map.svg"})
    EXPECT_EQ(read_text(out + file), read_text(plain + file));
}

TEST_F(Commands, InitWritesASpecThatRunsAndOverwritesNothing) {
  const std::string file = scratch / "my study.yaml";
  ASSERT_EQ(clrip({"init", file}).exit, 0);
  EXPECT_TRUE(has(clrip({"run", file, "--dry-run"}).out, "72 runs"));
  EXPECT_EQ(clrip({"init", spec}).exit, 2);
  EXPECT_TRUE(has(read_text(spec), "grid: [4, 5]"));
}

TEST_F(Commands, TheListingAndTheCompletionKnowTheDeclaredParameters) {
  EXPECT_TRUE(has(clrip({"algorithms"}).out, "crossover_rate=0.3"));
  EXPECT_FALSE(has(clrip({"algorithms", "lns"}).out, "crossover_rate"));
  const auto complete = [&](const std::string& line) {
    const std::string script = scratch.write(
        "complete.bash",
        "source \"$1\"; COMP_WORDS=(clrip " + line +
            "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))\n_clrip \"$2\"; echo \"${COMPREPLY[@]}\"");
    return Program({}, "exec bash '" + script + "' '" + source("cli/completion.bash").string() +
                           "' \"$0\"")
        .finish()
        .out;
  };
  EXPECT_EQ(complete("re"), "reproduce rerun report\n");
  EXPECT_EQ(complete("run --dr"), "--dry-run\n");
  EXPECT_EQ(complete("solve --algorithm e"), "eea exact\n");
  EXPECT_EQ(complete("solve --algorithm eea --param mu"), "mutation_rate=\n");
  EXPECT_EQ(complete("export x --format ''"), "csv json\n");
  EXPECT_EQ(complete("run ''"), "\n");
}

TEST_F(Commands, TheCitationHasTheProgramsVersion) {
  EXPECT_TRUE(has(read_text(source("CITATION.cff")),
                  "\nversion: " + split(clrip({"--version"}).out, ' ').at(1) + '\n'));
}

TEST_F(Commands, ReproducePrintsAndWritesAllSixTables) {
  const Finished finished = clrip({"reproduce", "--quick", "--out", out, "--set",
                                   "eea.generations=5", "--set", "optimum=false"});
  ASSERT_EQ(finished.exit, 0) << finished.err;
  for (const char* part : {"Table 1", "Table 2", "Table 3", "Table 4", "Table 5", "Table 6",
                           "32068.77", "opening costs", "Changed from the spec"}) {
    EXPECT_TRUE(has(finished.out, part));
  }
  const std::vector<Row> table = parse_csv(read_text(out + "/tables/table4.csv"));
  ASSERT_EQ(table.size(), 10U);
  EXPECT_EQ(table[9].at("paper HM"), "34077.33");
  EXPECT_EQ(table[9].at("EEA"), parse_csv(read_text(out + "/tables/table1.csv")).at(1).at("cost"));
  EXPECT_EQ(clrip({"report", out}).out, finished.out);
  EXPECT_TRUE(has(finished.out, "The claims, judged on 10 instances"));
  const std::vector<Row> verdicts = parse_csv(read_text(out + "/tables/verdicts.csv"));
  ASSERT_EQ(verdicts.size(), 8U);
  EXPECT_EQ(verdicts[5].at("verdict"), "not testable");
  for (const char* figure :
       {"table1", "table2-crossover", "table2-mutation", "table3", "table4", "table5"})
    EXPECT_TRUE(has(read_text(out + "/figures/" + figure + "-published-cost.dat"), " 32068.77 "));
  EXPECT_TRUE(has(read_text(out + "/figures/table6-published-cost.svg"), "paper cost"));
  EXPECT_TRUE(finished.out.starts_with("This is a first look, with 5 generations"));
  EXPECT_TRUE(has(finished.out, "depots  open  sites"));
  for (const std::string& line : split(finished.out, '\n')) EXPECT_LE(line.size(), 100U) << line;

  const Finished one = clrip({"reproduce", "--only", "4", "--dry-run"});
  EXPECT_TRUE(has(one.out, "table4:"));
  EXPECT_FALSE(has(one.out, "table1:"));
  EXPECT_EQ(clrip({"reproduce", "--only", "7"}).exit, 2);
}

TEST_F(Commands, ADryRunWarnsOfAClaimThatItsPlanCanNeverDecide) {
  const std::string few = scratch.write(
      "few.yaml",
      "instances: {generate: {depots: 2, retailers: 3, count: 5}}\n"
      "algorithms: {name: hm, restarts: [1, 2, 3, 4, 5]}\nclaims: {best: {restarts: 5}}");
  EXPECT_TRUE(has(replace_all(clrip({"run", few, "--dry-run"}).err, "\n  ", " "),
                  "a test needs at least 6"));
  const Finished enough = clrip({"run", few, "--out", out, "--set", "count=6"});
  ASSERT_EQ(enough.exit, 0) << enough.err;
  EXPECT_EQ(enough.err.find("Warning"), std::string::npos) << enough.err;
  EXPECT_EQ(enough.out.find("paper"), std::string::npos) << enough.out;
}

}  // namespace
}  // namespace clrip::test
