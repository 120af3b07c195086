#include "analysis/inference/gate.hpp"

#include <fmt/format.h>

#include "engine/files/instance_writer.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// The new version's cost over the old one's, given the run's grid and its number of retailers.
using Factors = std::function<double(double grid, double retailers)>;

/// Each run of either version has noise of up to 1% of its own.
Gate gate_on(const SpecFile& spec, const Factors& factors, std::uint64_t seed = 1) {
  Random random(seed);
  const auto noisy = [&] { return 100 + random.unit() - random.unit(); };
  const MadeUp before(spec, [&](const Study&, const PlannedRun&) { return costing(noisy()); });
  const MadeUp after(spec, [&](const Study& study, const PlannedRun& run) {
    return costing(noisy() *
                   factors(level_of(study, run, "grid"), level_of(study, run, "retailers")));
  });
  return judge_versions(side_by_side(before.results(), after.results()), "cost", 0);
}

const SpecFile two_by_three = {
    "s.yaml",
    "instances: {generate: {depots: 1, retailers: [1, 2, 3], count: 8}}\n"
    "algorithms: {name: eea, grid: [4, 5]}"};

TEST(Gates, OneWorseSettingOrSizeFailsByNameWhateverTheRestGains) {
  EXPECT_EQ(
      gate_on(two_by_three, [](double grid, double) { return grid == 4 ? 1.25 : 0.75; }).summary,
      "The new version is worse for eea in s (grid=4).");
  const Gate large =
      gate_on(two_by_three, [](double, double size) { return size == 3 ? 1.48 : 0.5; });
  EXPECT_EQ(large.result, Gate::Result::worse);
  EXPECT_EQ(large.table.rows.at(0).back().text, "worse with retailers=3");
  const auto one_cell = [](double grid, double size) { return grid == 5 && size == 1 ? 1.1 : 0.5; };
  EXPECT_EQ(gate_on(two_by_three, one_cell).summary,
            "The new version is worse for eea in s (grid=5 at retailers=1).");
  EXPECT_EQ(gate_on(two_by_three, [](double, double) { return 0.9; }).table.rows.at(0).back().text,
            "better");
}

TEST(Gates, SizesThatOneFileHasAreJudgedWithTheirNeighbours) {
  const Scratch scratch;
  for (std::size_t size = 1; size <= 18; ++size)
    scratch.write(std::to_string(size) + ".net.yaml", instance_to_yaml(generated(1, size, size)));
  EXPECT_EQ(gate_on({scratch / "s.yaml", "instances: {files: '*.net.yaml'}\nalgorithms: eea"},
                    [](double, double size) { return size > 12 ? 1.2 : 0.5; })
                .summary,
            "The new version is worse for eea in s (retailers=13 to 18).");
}

TEST(Calibration, AnUnchangedVersionSeldomFailsTheGate) {
  constexpr std::uint64_t trials = 400;
  double false_alarms = 0;
  double power = 0;
  for (std::uint64_t seed = 0; seed < trials; ++seed) {
    const auto fails = [&](double factor) {
      const Factors at_largest = [=](double, double size) { return size == 3 ? factor : 1; };
      return gate_on(two_by_three, at_largest, seed).result == Gate::Result::worse ? 1.0 : 0.0;
    };
    false_alarms += fails(1) / trials;
    if (seed % 4 == 0) power += 4 * fails(1.01) / trials;
  }
  fmt::print("{:.1f}% false alarms, power {:.0f}%\n", 100 * false_alarms, 100 * power);
  EXPECT_LE(false_alarms, 0.05);
  EXPECT_GE(power, 0.8);
}

}  // namespace
}  // namespace clrip::test
