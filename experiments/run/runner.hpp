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
  /// Called from the thread that runs the study, after each commit and about ten times a second.
  std::function<void(const Progress&)> on_progress = {};
  /// Called from that thread too, with the runs of each commit.
  std::function<void(std::span<const RunRecord>)> on_stored = {};
  bool retry_failed = false;
  /// If set, one CPU for each of those cores, to which the run that holds it is pinned.
  std::vector<int> pinned_cpus = {};
  /// Copies of the options share it, so the many short calls of a tuning keep their workers.
  std::shared_ptr<WorkerPool> workers = std::make_shared<WorkerPool>();

  [[nodiscard]] bool is_interrupted() const { return interrupt != nullptr && *interrupt; }
};

/// Throws a located InputError for an entry whose runs need more cores than these.
void check_cores(std::span<const Job> jobs, std::size_t cores, std::string_view flag);

/// This machine's speed in a short calibration, which is done once.
double machine_speed(std::size_t threads);

/// Stores the study and its instances, so that the folder alone is enough to report. The result
/// and `draft` are those of StoreWriter::add_study.
Digest store_plan(const Plan& plan, StoreWriter& store, const std::optional<Digest>& draft = {});

/// Threads that do runs, and the calling thread, which stores them. The store and the options must
/// outlive it.
///
/// A run that is cut short is not stored. Nor are the runs of a solver that changes.
class Runner {
 public:
  /// Unless it `is_sequential`, it starts no more threads than the first call has jobs.
  Runner(StoreWriter& store, const RunOptions& options, bool is_sequential = false);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  /// Does the `needed` jobs in their running order, and returns once they are stored or it is
  /// interrupted. Threads that would be idle take the jobs `ahead`, and go on with them after it
  /// returns. The next call cuts short those that it does not list again.
  ///
  /// Throws InputError, after the other runs, if a solver has changed. It does so too if the system
  /// cannot start even one run at a time.
  void run(std::span<const Job> needed, std::span<const Job> ahead = {});

  /// Cuts short the runs that are under way, and stores those that have ended.
  Progress finish();

 private:
  class Threads;

  StoreWriter& store_;
  const RunOptions& options_;
  bool is_sequential_;
  std::unique_ptr<Threads> threads_;  ///< Null until there is a run to do.
};

}  // namespace clrip
