#include <fmt/format.h>

#include "engine/files/instance_writer.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/store/results.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// One line for each run of a spec in tests/data.
std::string lines_of(const std::string& spec, const std::string& simd,
                     std::vector<std::string> arguments = {}) {
  const Scratch scratch;
  arguments.insert(arguments.begin(),
                   {"run", source("tests/data/" + spec + ".yaml"), "--out", scratch / "out"});
  const Finished run = Program(arguments, "export CLRIP_SIMD=" + simd).finish();
  EXPECT_EQ(run.exit, 0) << run.err;
  const Results results = Results::of_folder(scratch / "out");
  std::string lines;
  for (const PlannedRun& planned : results.studies().at(0).runs()) {
    const RunRecord record = results.record(planned.key);
    lines += fmt::format("{},{},{:.8},{:.6f},{:.16}\n", record.algorithm, record.revision,
                         planned.key.hex(), record.result.cost, Digest::of(record.solution).hex());
  }
  return lines;
}

/// Both the gcc and the clang build run this, so they agree with each other too. A line may change
/// only together with its algorithm's revision. A set that the processor lacks gives way to its
/// best.
TEST(Determinism, EachInstructionSetGivesThePinnedSolutions) {
  const Scratch large;
  write_atomically(large / "few-depots.yaml", instance_to_yaml(generated(6, 1100)));
  Instance many = generated(60, 1100);
  for (Depot& depot : many.depots) depot.capacity = 12'000;
  write_atomically(large / "many-depots.yaml", instance_to_yaml(many));

  for (const std::string simd : {"baseline", "avx2", "avx512"}) {
    std::string lines = "algorithm,revision,run,cost,solution\n";
    for (const char* spec : {"pinned", "pinned-limits", "pinned-start", "pinned-terms"})
      lines += lines_of(spec, simd);
    lines += lines_of("pinned-large", simd, {"--set", "files=" + std::string(large / "*.yaml")});
    // Only the first set may update the file, so that the others are still held against it.
    if (simd == "baseline" && std::getenv("CLRIP_UPDATE_PINNED") != nullptr) {
      write_atomically(source("tests/data/pinned.csv"), lines);
    }
    EXPECT_EQ(lines, read_text(source("tests/data/pinned.csv"))) << simd;
  }
}

}  // namespace
}  // namespace clrip::test
