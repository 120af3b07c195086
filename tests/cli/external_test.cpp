#include <array>

#include "engine/files/documents/yaml.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/support/text.hpp"
#include "experiments/external/instance_json.hpp"
#include "tests/support/solvers.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string answer = plan_from();

using ExternalSolvers = ScriptedSolver;

TEST_F(ExternalSolvers, TheAnswerIsPricedByUsAndArgumentsArriveAsWritten) {
  const std::string odd = "a b; `x` $HOME {seed} '\"";
  ASSERT_EQ(run("printf '<%s>' \"$@\"; " + answer,
                ", '--seed={seed}', '{{seed}}', '{note}', '{parameters}'], alpha: 007, note: " +
                    yaml_scalar(odd))
                .exit,
            0);
  const Row row = latest();
  EXPECT_EQ(std::stod(row.at("cost")), evaluate(generated(2, 2), {{{0, {1, 0}}}}).cost.total());
  EXPECT_TRUE(
      has(clrip({"export", out, "--log", row.at("run")}).out,
          "<--seed=" + row.at("seed") + "><{seed}><" + odd + "><alpha=007><note=" + odd + '>'));
}

TEST_F(ExternalSolvers, EachWayOfFailingHasItsStatus) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"echo oops >&2; exit 3", "crashed", "exit status 3: oops"},
      {"kill -SEGV $$", "crashed", "signal 11"},
      {"echo no such key", "invalid_output",
       "wrote no file at {output}; it last printed: no such key"},
      {"echo garbage > \"$1\"", "invalid_output", "not valid JSON"},
      {"echo '{\"routes\": []}' > \"$1\"", "infeasible", "'R1' is not served"},
      {"head -c 400000000 /dev/zero | tail -c 390000000 | sleep 60", "out_of_memory",
       "limit of 100 MB"}};
  for (const auto& [script, status, message] : cases) {
    const Finished finished = run(script, "], memory_limit: 100");
    EXPECT_EQ(finished.exit, 1);
    EXPECT_TRUE(has(finished.err, message));
    EXPECT_EQ(latest().at("status"), status);
  }
  EXPECT_GT(std::stod(latest().at("peak_memory_mb")), 100);
  EXPECT_GT(std::stod(latest().at("cpu_seconds")), 0);
  EXPECT_EQ(clrip({"run", spec("command: [no-such-solver, '{output}']"), "--out", out}).exit, 1);
  EXPECT_EQ(latest().at("status"), "not_found");
}

TEST_F(ExternalSolvers, NoChildOutlivesARun) {
  const std::string child = "sleep 600 & echo $! > pid; ";
  run(child + "yes", "], time_limit: 0.5, grace: 0");
  EXPECT_EQ(latest().at("status"), "timeout");
  EXPECT_TRUE(is_sleeper_gone());
  EXPECT_EQ(clrip({"export", out, "--log", latest().at("run")}).out.size(), 4096U);
  EXPECT_EQ(run(child + answer).exit, 0);
  EXPECT_TRUE(is_sleeper_gone());
  EXPECT_EQ(run(child + "kill -INT $PPID; wait").exit, 130);
  EXPECT_TRUE(is_sleeper_gone());
}

TEST_F(ExternalSolvers, AFailureIsRetriedOnRequestAndAChangedSolverRunsAgain) {
  const std::string script = "test -e licence && " + answer;
  EXPECT_EQ(run(script).exit, 1);
  scratch.write("licence", "");
  EXPECT_EQ(run(script).exit, 1);
  EXPECT_EQ(run(script, "]", {"--retry-failed"}).exit, 0);
  EXPECT_TRUE(has(run(script).err, "1 already stored"));
  EXPECT_TRUE(has(run(script + "\n# changed").err, "0 already stored"));
  run(script, "], depends_on: licence");
  scratch.write("licence", "renewed");
  EXPECT_TRUE(has(run(script, "], depends_on: licence").err, "0 already stored"));
}

TEST_F(ExternalSolvers, AFileThatAParameterNamesCountsUnlessTheSolverWritesIt) {
  const auto stored_after = [&](const std::string& light) {
    scratch.write("light.txt", light);
    return run("echo line >> log.txt; " + answer,
               ", '{settings}', '{log}'], log: log.txt, settings: [light.txt, heavy.txt]")
        .err;
  };
  scratch.write("heavy.txt", "5");
  EXPECT_TRUE(has(stored_after("1"), "0 already stored"));
  EXPECT_TRUE(has(stored_after("1"), "2 already stored"));
  EXPECT_TRUE(has(stored_after("2"), "1 already stored"));
  EXPECT_TRUE(has(stored_after("2"), "2 already stored"));
  EXPECT_TRUE(has(stored_after("1"), "2 already stored"));
  EXPECT_EQ(parse_csv(clrip({"export", out}).out).size(), 3U);
}

TEST_F(ExternalSolvers, AListOrAMapIsOneValueAlsoInARerun) {
  ASSERT_EQ(
      run("echo \"$2 $3\"; " + answer,
          R"(, '{weights}', '{options}'], weights: [[1, "2", [0.5]]], options: {a: 1, b: {c: x}})")
          .exit,
      0);
  const std::string given = R"([1, "2", [0.5]] {"a": 1, "b": {"c": "x"}})"
                            "\n";
  EXPECT_EQ(clrip({"export", out, "--log", latest().at("run")}).out, given);
  EXPECT_TRUE(
      clrip({"rerun", out, latest().at("run")}).out.starts_with(given + "The result is the same"));
  scratch.write("solver.sh", plan_from("D2"));
  const Finished changed = clrip({"rerun", out, latest().at("run")});
  EXPECT_EQ(changed.exit, 1);
  EXPECT_TRUE(has(changed.out, "have changed since"));
}

TEST_F(ExternalSolvers, SolveRunsOneTooAndKeepsItsOutputApart) {
  const std::string entry = "{command: [/bin/sh, " +
                            yaml_scalar(scratch.write("s.sh", "echo got $2 $3; " + answer)) +
                            ", '{output}', '{w}', '{seed}']}";
  const std::string instance =
      scratch.write("i.yaml", clrip({"generate", "--depots", "2", "--retailers", "2"}).out);
  const Finished solved = clrip(
      {"solve", instance, "--algorithm", entry, "--param", "w=[1, 2]", "--seed", "9", "-o", "-"});
  EXPECT_TRUE(has(solved.err, "got [1, 2] 9"));
  EXPECT_EQ(clrip({"check", instance, scratch.write("plan.json", solved.out)}).exit, 0);
  scratch.write("s.sh", "exit 3");
  EXPECT_EQ(clrip({"solve", instance, "--algorithm", entry, "--param", "w=1"}).exit, 1);
}

TEST_F(ExternalSolvers, MistakesInTheCommandAreLocated) {
  EXPECT_TRUE(has(run("", ", '{sede}']").err,
                  "s.yaml:2: command: {sede} has no value; did you mean 'seed'?"));
  EXPECT_TRUE(has(run("", ", {seed}]").err, "s.yaml:2: put a placeholder in quotes"));
  EXPECT_TRUE(has(run("", "], time_limt: 3").err, "did you mean 'time_limit'?"));
  EXPECT_TRUE(has(run("", ", '{budget}'], budget: 3").err, "this name is clrip's own"));
}

TEST_F(ExternalSolvers, TheJsonInstanceHasCountsAsIntegers) {
  Instance instance = generated(2, 2);
  apply_model(flatten(parse_yaml("max_open_depots: 2", {})), instance);
  EXPECT_TRUE(has(instance_to_json(instance), R"("max_open_depots":2,)"));
}

TEST_F(ExternalSolvers, TheShippedExampleRuns) {
  const Finished finished = clrip({"run", source("examples/external/study.yaml"), "--out", out,
                                   "--set", "count=1", "--set", "budget=1000"});
  EXPECT_EQ(finished.exit, 0) << finished.err;
  EXPECT_TRUE(has(finished.out, "nearest from "));
}

TEST_F(ExternalSolvers, APlanOnDiskAtTheLimitCountsAsStopped) {
  const std::string limit = "], time_limit: 0.5, grace: 0";
  // Written at the start; written on SIGTERM behind a wrapper that ends at once; spoilt afterwards.
  for (const std::string& script :
       {answer + "; sleep 600",
        "(save() { sleep 0.1; " + answer +
            "; exit; }; trap 'save \"$1\"' TERM; sleep 600 & wait) & wait",
        answer + "; sleep 0.3; trap '' TERM; echo '{\"routes' > \"$1\"; sleep 600"}) {
    EXPECT_EQ(run(script, limit).exit, 0) << script;
    EXPECT_EQ(latest().at("status") + ' ' + latest().at("stopped") + ' ' + latest().at("sites"),
              "ok true D1");
  }
  run(answer, limit);
  EXPECT_EQ(latest().at("stopped"), "false");
}

TEST_F(ExternalSolvers, ThePlansWrittenOnTheWayArePricedIntoTheTrace) {
  const auto cost_from = [](std::size_t depot) {
    return evaluate(generated(2, 2), {{{depot, {1, 0}}}}).cost.total();
  };
  const std::size_t dear = cost_from(0) > cost_from(1) ? 0 : 1;
  run(plan_from(dear == 0 ? "D1" : "D2") + "; sleep 1; " + plan_from(dear == 0 ? "D2" : "D1"));
  const std::vector<Row> trace =
      parse_csv(clrip({"export", out, "--trace", latest().at("run")}).out);
  ASSERT_EQ(trace.size(), 2U);
  EXPECT_EQ(std::stod(trace[0].at("cost")), cost_from(dear));
  EXPECT_EQ(std::stod(trace[1].at("cost")), cost_from(1 - dear));
}

TEST_F(ExternalSolvers, ALimitMayBeInCpuTimeAndGrowWithTheInstance) {
  run("echo limit $2 threads $3; sleep 0.4; " + answer,
      ", '{time_limit}', '{threads}'], time_limit: 0.1 cpu per retailer, grace: 0");
  EXPECT_EQ(clrip({"export", out, "--log", latest().at("run")}).out, "limit 0.2 threads 1\n");
  EXPECT_EQ(latest().at("stopped"), "false");
  run("while :; do :; done", "], time_limit: 0.1 cpu per retailer, grace: 0");
  EXPECT_EQ(latest().at("status"), "timeout");
  EXPECT_GE(std::stod(latest().at("cpu_seconds")), 0.2);
}

TEST_F(ExternalSolvers, OneThatChangesDuringTheStudyHasNoRunStoredAsTheOldOnes) {
  const std::string script =
      "echo >> count; [ $(wc -l < count) != 3 ] || echo other > library; " + answer;
  scratch.write("library", "first");
  const std::vector<std::string> flags = {"--set", "replicates=5", "--threads", "1"};
  const Finished changed = run(script, "], depends_on: library", flags);
  EXPECT_EQ(changed.exit, 2);
  EXPECT_TRUE(has(changed.err, "library changed during the study, so 3 runs were not stored"));
  EXPECT_EQ(rows().size(), 2U);
  scratch.write("library", "first");
  EXPECT_TRUE(has(run(script, "], depends_on: library", flags).err, "2 already stored, 3 to do"));
}

TEST_F(ExternalSolvers, ARunIsDoneAgainIfAFileWasChangedAndChangedBack) {
  scratch.write("library", "first\n");
  run("if [ ! -e once ]; then touch once; sleep 0.05; echo other > library; " + plan_from("D2") +
          "; echo first > library; else " + answer + "; fi",
      "], depends_on: library");
  EXPECT_EQ(latest().at("sites"), "D1");
}

TEST_F(ExternalSolvers, WhatTheyPrintReachesEveryOutputAsUtf8) {
  for (const char* script :
       {"printf 'ung\\374ltig'; exit 1", "for i in $(seq 40); do printf '오류'; done; exit 1"}) {
    const std::string said = run(script).err;
    for (const std::string& text :
         {said, clrip({"export", out}).out, read_bytes(out + "/report.html"),
          read_bytes(out + "/tables/s-failures.csv")}) {
      EXPECT_TRUE(as_utf8(text) == text);
      EXPECT_TRUE(text.find("ung\\xfcltig") != std::string::npos ||
                  text.find("오류오...") != std::string::npos)
          << text;
    }
  }
  EXPECT_EQ(as_utf8("a\xc0\x80 \xed\xa0\x80 \xe2\x82 \u20ac"),
            "a\\xc0\\x80 \\xed\\xa0\\x80 \\xe2\\x82 \u20ac");
}

TEST_F(ExternalSolvers, FailuresAreListedByCause) {
  const Finished alike = run("echo lost $2; exit 1", ", '{seed}']", {"--set", "replicates=30"});
  EXPECT_TRUE(has(alike.err, " (and 29 runs like it); to repeat it: clrip rerun " + out));
  EXPECT_TRUE(has(alike.err, "\n30 runs failed"));
  const Finished varied =
      run("echo $2 | tr 0-9 a-j; exit 1", ", '{seed}']", {"--set", "replicates=30"});
  EXPECT_TRUE(has(varied.err, "20 runs failed in other ways"));
}

TEST_F(ExternalSolvers, KeepTheNamesThatClripHasSinceGivenAMeaning) {
  run("echo \"$2 $3 $4\"; " + answer, ", '{parameters}'], source: a, cpu_share: [7], threads: [1]",
      {"--set", "source=b"});
  EXPECT_EQ(clrip({"export", out, "--log", latest().at("run")}).out, "cpu_share=7 source=b \n");
  EXPECT_EQ(latest().at("cpu_share"), "7");
  EXPECT_LE(std::stod(latest().at("run_cpu_share")), 1);
  EXPECT_EQ(latest().at("entry_threads"), "1");
}

}  // namespace
}  // namespace clrip::test
