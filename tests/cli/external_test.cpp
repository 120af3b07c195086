#include <unistd.h>

#include <array>
#include <fstream>

#include "engine/files/yaml.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string answer =
    R"(echo '{"total_cost": 1, "routes": [{"depot": "D1", "retailers": ["R2", "R1"]}]}' > "$1")";

class ExternalSolvers : public testing::Test {
 protected:
  /// Runs solver.sh with the output file and the further arguments.
  Finished run(const std::string& script, const std::string& entry = "]",
               std::vector<std::string> flags = {}) {
    scratch.write("solver.sh", script);
    flags.insert(flags.begin(),
                 {"run", spec("command: [/bin/sh, solver.sh, '{output}'" + entry), "--out", out});
    return clrip(flags);
  }

  std::string spec(const std::string& entry) {
    return scratch.write(
        "s.yaml", "instances: {generate: {depots: 1, retailers: 2}}\nalgorithms: {name: mine, " +
                      entry + "}\n");
  }

  [[nodiscard]] Row latest() const {
    return parse_csv(clrip({"export", out, "--study", "s"}).out).at(0);
  }

  /// A process that has been killed may linger as a zombie, or take a moment to go.
  [[nodiscard]] bool sleeper_ends() const {
    const std::string stat =
        "/proc/" + std::to_string(std::stoi(read_text(scratch / "pid"))) + "/stat";
    for (int tries = 0; tries < 5000; ++tries) {
      std::string line;
      if (!std::getline(std::ifstream(stat), line) || line.find(") Z") != std::string::npos)
        return true;
      usleep(1000);
    }
    return false;
  }

  Scratch scratch;
  std::string out = scratch / "out";
};

TEST_F(ExternalSolvers, TheAnswerIsPricedByUsAndArgumentsArriveAsWritten) {
  const std::string odd = "a b; `x` $HOME {seed} '\"";
  ASSERT_EQ(run("printf '<%s>' \"$@\"; " + answer,
                ", '--seed={seed}', '{{seed}}', '{note}', '{parameters}'], alpha: 007, note: " +
                    yaml_scalar(odd))
                .exit,
            0);
  const Row row = latest();
  EXPECT_EQ(std::stod(row.at("cost")), evaluate(generated(1, 2), {{{0, {1, 0}}}}).cost.total());
  EXPECT_TRUE(
      has(clrip({"export", out, "--log", row.at("run")}).out,
          "<--seed=" + row.at("seed") + "><{seed}><" + odd + "><alpha=007><note=" + odd + '>'));
}

TEST_F(ExternalSolvers, EachWayOfFailingHasItsStatus) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"echo oops >&2; exit 3", "crashed", "exit status 3: oops"},
      {"kill -SEGV $$", "crashed", "signal 11"},
      {"true", "invalid_output", "wrote no file"},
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
  const std::string sleeper = "sleep 600 & echo $! > pid; ";
  run(sleeper + "yes", "], time_limit: 0.5, grace: 0");
  EXPECT_EQ(latest().at("status"), "timeout");
  EXPECT_TRUE(sleeper_ends());
  EXPECT_LE(clrip({"export", out, "--log", latest().at("run")}).out.size(), 4096U);
  EXPECT_EQ(run(sleeper + answer).exit, 0);
  EXPECT_TRUE(sleeper_ends());
  EXPECT_EQ(run(sleeper + "kill -INT $PPID; wait").exit, 130);
  EXPECT_TRUE(sleeper_ends());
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

TEST_F(ExternalSolvers, MistakesInTheCommandAreLocated) {
  EXPECT_TRUE(has(run("", ", '{sede}']").err,
                  "s.yaml:2: command: {sede} has no value; did you mean 'seed'?"));
  EXPECT_TRUE(has(run("", ", {seed}]").err, "s.yaml:2: put a placeholder in quotes"));
  EXPECT_TRUE(has(run("", "], time_limt: 3").err, "did you mean 'time_limit'?"));
  EXPECT_TRUE(has(run("", ", '{budget}'], budget: 3").err, "this name is clrip's own"));
}

TEST_F(ExternalSolvers, TheShippedExampleRuns) {
  const Finished finished = clrip({"run", source("examples/external/study.yaml"), "--out", out,
                                   "--set", "count=1", "--set", "budget=1000"});
  EXPECT_EQ(finished.exit, 0) << finished.err;
  EXPECT_TRUE(has(finished.out, "The runs of nearest average"));
}

}  // namespace
}  // namespace clrip::test
