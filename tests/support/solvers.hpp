#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <thread>

#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"

namespace clrip::test {

/// A shell command that writes a plan for two retailers to the file $1.
inline std::string plan_from(const std::string& depot = "D1") {
  return R"(echo '{"total_cost": 1, "routes": [{"depot": ")" + depot +
         R"(", "retailers": ["R2", "R1"]}]}' > "$1")";
}

/// Waits for up to a minute.
inline bool comes_true(const std::function<bool()>& condition) {
  for (int tries = 0; tries < 60'000; ++tries) {
    if (condition()) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return false;
}

/// A study of one shell script, as a solver of an instance with two depots and two retailers.
class ScriptedSolver : public testing::Test {
 protected:
  /// The script gets the output file and the further arguments, with which `entry` starts.
  std::vector<std::string> words_for(const std::string& script, const std::string& entry = "]",
                                     std::vector<std::string> flags = {}) {
    scratch.write("solver.sh", script);
    flags.insert(flags.begin(),
                 {"run", spec("command: [/bin/sh, solver.sh, '{output}'" + entry), "--out", out});
    return flags;
  }

  Finished run(const std::string& script, const std::string& entry = "]",
               const std::vector<std::string>& flags = {}) {
    return clrip(words_for(script, entry, flags));
  }

  std::string spec(const std::string& entry) {
    return scratch.write(
        "s.yaml", "instances: {generate: {depots: 2, retailers: 2}}\nalgorithms: {name: mine, " +
                      entry + "}\n");
  }

  [[nodiscard]] std::vector<Row> rows() const {
    const Finished exported = clrip({"export", out, "--study", "s"});
    EXPECT_EQ(exported.exit, 0) << exported.err;
    return parse_csv(exported.out);
  }
  [[nodiscard]] Row latest() const { return rows().at(0); }

  /// Waits until the script has written a line to this file in its folder, and returns the file.
  [[nodiscard]] std::string await_file(const std::string& name) const {
    const std::string file = scratch / name;
    if (!comes_true(
            [&] { return std::filesystem::exists(file) && read_bytes(file).ends_with('\n'); }))
      throw std::runtime_error("the solver never wrote " + name);
    return read_bytes(file);
  }

  /// Whether the process named in the file `pid` has gone.
  [[nodiscard]] bool is_sleeper_gone() const {
    return !std::filesystem::exists("/proc/" + std::to_string(std::stoi(await_file("pid"))));
  }

  Scratch scratch;
  std::string out = scratch / "out";
};

}  // namespace clrip::test
