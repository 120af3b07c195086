#pragma once

#include "experiments/tune/tuner.hpp"
#include "harness/studies.hpp"

namespace clrip {

inline constexpr const char* winner_file_name = "winner.yaml";

struct TuningOutcome {
  std::optional<TuningResult>
      race;  ///< Empty after an interruption, and where it waits for other shards.
  /// The winner against the defaults. Empty after an interrupted race, or one whose runs all
  /// failed.
  std::optional<StudyOutcome> test = std::nullopt;
};

struct TuningListener {
  std::function<void(const std::string& line)> on_round = [](const std::string& /*line*/) {};
  /// Called between the race and the test.
  std::function<void(const TuningResult&)> on_race_done = [](const TuningResult& /*result*/) {};
};

/// The test that follows a race, once it has written the winner's spec into the folder. Empty if
/// all the race's runs failed.
std::optional<Plan> test_after(const TuningResult& race, TuningSpec& spec,
                               const std::filesystem::path& folder);

/// Races the spec's settings, and tests the winner on the instances held back. The same call
/// resumes it. `on_start` and `on_runs_done` are for the test alone.
TuningOutcome tune_and_test(TuningSpec& spec, const StudyOptions& options,
                            const TuningListener& listener = {});

}  // namespace clrip
