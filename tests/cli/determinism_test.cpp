#include <fmt/format.h>

#include "engine/support/text_file.hpp"
#include "experiments/store/results.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// Both the gcc and the clang build run this, so they agree with each other too. A line may change
/// only together with its algorithm's revision. A set that the processor lacks gives way to its
/// best.
TEST(Determinism, EachInstructionSetGivesThePinnedSolutions) {
  for (const std::string simd : {"baseline", "avx2", "avx512"}) {
    const Scratch scratch;
    const Finished run =
        Program({"run", source("tests/data/pinned.yaml"), "--out", scratch / "out"},
                "export CLRIP_SIMD=" + simd)
            .finish();
    ASSERT_EQ(run.exit, 0) << run.err;
    const Results results = Results::of_folder(scratch / "out");
    std::string lines = "algorithm,revision,run,cost,solution\n";
    for (const PlannedRun& planned : results.studies().at(0).runs()) {
      const RunRecord record = results.record(planned.key);
      lines +=
          fmt::format("{},{},{:.8},{:.6f},{:.16}\n", record.algorithm, record.revision,
                      planned.key.hex(), record.result.cost, Digest::of(record.solution).hex());
    }
    // Only the first set may update the file, so that the others are still held against it.
    if (simd == "baseline" && std::getenv("CLRIP_UPDATE_PINNED") != nullptr) {
      write_atomically(source("tests/data/pinned.csv"), lines);
    }
    EXPECT_EQ(lines, read_text(source("tests/data/pinned.csv"))) << simd;
  }
}

}  // namespace
}  // namespace clrip::test
