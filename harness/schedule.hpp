#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <vector>

#include "experiments/run/stages.hpp"
#include "experiments/store/results.hpp"

namespace clrip {

struct Standings;

/// Under `until_decided`, the study at its first look.
Plan first_stage_of(const Plan& whole);

/// The study at its next look, given the standings at this one. Empty where it has ended.
std::optional<Plan> next_stage_of(const Plan& whole, const Study& stage,
                                  const Standings& standings);

/// Says which runs of some studies are to do next. For an ordinary study those are all that it
/// lacks.
///
/// A study under `until_decided` grows from look to look. Each look rests only on the runs of the
/// stages before it. So going through the stored runs again leads to the same stage, on any number
/// of threads and after any interruption.
class Schedule {
 public:
  /// `files` are the stores to read. The plans must outlive it.
  Schedule(std::span<const Plan> plans, std::vector<std::filesystem::path> files,
           bool retry_failed);

  /// The studies as far as they have got, and all their runs, the longest first.
  [[nodiscard]] std::span<const Plan> plans() const { return stages_.empty() ? whole_ : stages_; }
  [[nodiscard]] const std::vector<Job>& jobs() const { return jobs_; }
  /// Those of some jobs that are to do, in the same order.
  [[nodiscard]] std::vector<Job> missing(std::vector<Job> jobs) const;

  [[nodiscard]] bool is_sequential() const { return !stages_.empty(); }
  /// What the last look expects after the missing runs.
  [[nodiscard]] const Stages::Outlook& outlook() const { return outlook_; }

  /// Takes in runs that have been stored in this file.
  void note(std::span<const RunRecord> records, const std::filesystem::path& file);
  /// Looks at each study whose stage is complete, until it lacks runs or has ended. Returns whether
  /// any has grown.
  bool advance();

 private:
  [[nodiscard]] bool is_to_do(const Digest& key) const;
  bool look_at(std::size_t index);

  std::vector<Plan> settled_;  ///< Empty unless the stored runs have changed a revision.
  std::span<const Plan> whole_;
  std::vector<std::filesystem::path> files_;
  bool retry_failed_;
  std::map<Digest, bool> stored_;  ///< Whether each run needs no retry.
  std::vector<Plan> stages_;       ///< Empty unless a study is sequential.
  std::vector<Stages::Outlook> outlooks_;
  std::optional<Results> results_;
  std::vector<Job> jobs_;
  Stages::Outlook outlook_;
};

}  // namespace clrip
