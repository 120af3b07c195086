#pragma once

#include <string>

#include "experiments/store/results.hpp"

namespace clrip {

enum class RunPart { solution, trace, instance, log };
inline constexpr Names<RunPart, 4> run_parts{{"solution", "trace", "instance", "log"}};

/// A stored run with its instance.
struct FoundRun {
  RunRecord record;
  Instance instance;

  /// Throws InputError for a run that failed.
  [[nodiscard]] Outcome outcome() const;
};

/// `run` is its identity, or enough of the start of it. Throws InputError.
std::pair<const Study*, PlannedRun> locate_run(const Results& results, const std::string& run);
FoundRun find_run(const Results& results, const std::string& run);

/// One part of such a run: its solution as JSON, its trace as CSV, its instance as YAML, or its
/// log.
std::string export_part(const Results& results, const std::string& run, RunPart part);

}  // namespace clrip
