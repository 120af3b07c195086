#pragma once

#include <atomic>
#include <functional>
#include <span>

#include "experiments/run/jobs.hpp"
#include "experiments/run/progress.hpp"
#include "experiments/store/store_writer.hpp"

namespace clrip {

struct RunOptions {
  std::size_t threads = 1;  ///< The cores to hand out. A run takes as many as its own `threads`.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called from one thread, after each commit and about ten times a second.
  std::function<void(const Progress&)> on_progress = {};
  /// Called from that thread too, with the runs of each commit.
  std::function<void(std::span<const RunRecord>)> on_stored = {};
  bool retry_failed = false;
  /// If set, one CPU for each of those cores, to which the run that holds it is pinned.
  std::vector<int> pinned_cpus = {};
  /// Copies of the options share it, so the many short calls of a tuning keep their workers.
  std::shared_ptr<WorkerPool> workers = std::make_shared<WorkerPool>();
};

/// Throws a located InputError for an entry whose runs need more cores than these.
void check_cores(std::span<const Job> jobs, std::size_t cores, std::string_view flag);

/// This machine's speed in a short calibration, which is done once.
double machine_speed(std::size_t threads);

/// Stores the study and its instances, so that the folder alone is enough to report. The result
/// and `draft` are those of StoreWriter::add_study.
Digest store_plan(const Plan& plan, StoreWriter& store, const std::optional<Digest>& draft = {});

/// Does the jobs, in their running order. A run that an interruption cuts short is not stored.
/// Nor are the runs of a solver that changes; the others are done, and then it throws InputError.
/// It does so too if the system cannot start even one run at a time.
Progress run_jobs(std::span<const Job> jobs, StoreWriter& store, const RunOptions& options);

}  // namespace clrip
