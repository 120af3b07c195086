#pragma once

#include "analysis/export/run_parts.hpp"
#include "experiments/run/jobs.hpp"
#include "experiments/store/results.hpp"

namespace clrip {

/// A stored run, ready to be done again in the foreground. Nothing here writes to the store.
class RepeatedRun {
 public:
  struct Verdict {
    FoundRun run;  ///< As it came out this time.
    bool is_same = false;
    std::string sentence = {};
  };

  /// `run` is its identity, or enough of the start of it. `python` is as PythonSolver takes it.
  /// Throws InputError.
  RepeatedRun(const std::filesystem::path& folder, const std::string& run,
              const std::vector<std::string>& python = {});

  /// Such as "5x30 #2 mine tries=5 replicate 1, seed 17".
  [[nodiscard]] const std::string& description() const { return description_; }
  /// Whether it is a Python function's and ended by itself, so that the caller's process could do
  /// it.
  [[nodiscard]] bool is_harmless_function() const;

  [[nodiscard]] Verdict perform(WorkerPool& workers, const std::atomic<bool>& interrupt) const;

 private:
  FoundRun stored_;
  std::string description_;
  Plan plan_;  ///< Of its one case and setup.
  bool has_changed_ = false;
};

}  // namespace clrip
