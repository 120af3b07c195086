#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "experiments/external/late_files.hpp"
#include "experiments/spec/plan.hpp"
#include "experiments/store/results.hpp"

namespace clrip {

/// Holds users' solvers against the late files of their stored runs.
class Revisions {
 public:
  /// These are the stores. They are read only if a solver has a user's code.
  explicit Revisions(std::vector<std::filesystem::path> files) : files_(std::move(files)) {}

  /// Gives the setup a revision under which no stored run has loaded other files than today's. The
  /// same files lead to the same revision, so undoing an edit brings the earlier runs back.
  void settle(Setup& setup, const Solver& solver);

  /// Copies of the plans with all their setups settled; none if that would change nothing.
  std::vector<Plan> settled(std::span<const Plan> plans);

  /// The late files of the setup's stored runs, each once.
  std::vector<LoadedFile> late_files(const Setup& setup, const std::filesystem::path& folder);

 private:
  const SetupLoads* find(const Setup& setup, const std::string& revision);
  std::string changes_since(const SetupLoads& loads, const Solver& solver);

  std::vector<std::filesystem::path> files_;
  std::optional<StoredLoads> loads_;
  LateDigests digests_;
};

}  // namespace clrip
