#pragma once

#include "clrip/stop.hpp"
#include "experiments/run/runner.hpp"

namespace clrip {

/// Does runs in stages, where the results of each decide on the next: a tuning's race, or a study
/// under `until_decided`. An ordinary study is one stage. The store and the options must outlive
/// it.
///
/// It keeps the store's record of the growing studies fresh, and shows one progress for all stages.
class Stages {
 public:
  /// What the caller expects beyond a stage.
  struct Outlook {
    double further_runs = 0;
    std::string standings = {};
  };

  Stages(StoreWriter& store, const RunOptions& options) : store_(store), options_(options) {}

  /// A record lists all of a study's runs, so one at each of many quick stages would take longer
  /// than the runs. The first few are short, and show the most change, so they are always due.
  [[nodiscard]] bool is_record_due() const { return clock_.elapsed() >= next_record_; }
  /// Stores the studies as they stand, each in place of its last record.
  void record(std::span<const Plan> plans);

  /// Returns false if it was interrupted. Throws as `run_jobs` does.
  bool run(std::span<const Job> jobs, const Outlook& outlook);

  [[nodiscard]] const Progress& progress() const { return done_; }

 private:
  StoreWriter& store_;
  const RunOptions& options_;
  Stop clock_;
  double next_record_ = 0;
  std::size_t records_made_ = 0;
  std::map<std::string, Digest> records_;  ///< By the study's name.
  Progress done_;
};

}  // namespace clrip
