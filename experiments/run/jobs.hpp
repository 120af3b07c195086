#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "experiments/external/worker.hpp"
#include "experiments/spec/plan.hpp"
#include "experiments/store/records.hpp"
#include "system/pause_watch.hpp"

namespace clrip {

/// A run to be done.
struct Job {
  std::shared_ptr<const Plan> plan = nullptr;
  PlannedRun run;
  double effort = 0;  ///< Rough seconds.
  /// Whether that is its time limit, and so the same on any machine.
  bool ends_at_its_limit = false;

  [[nodiscard]] const Solver& solver() const { return plan->solvers[run.setup_index]; }
  [[nodiscard]] std::size_t cores() const { return solver().settings.count("threads"); }
};

/// Each distinct run of the plans once, the longest first. The plans must outlive the jobs, which
/// see to that themselves if they are given the plans' `owner`.
std::vector<Job> jobs_of(std::span<const Plan> plans,
                         const std::shared_ptr<const void>& owner = {});

/// The order in which so many threads should do the jobs. It is random, so that no setting is
/// always on the slower core or in the slower minute, and so that the runs done are a fair sample
/// of those left. Only the jobs that are long enough to leave cores idle at the end come first.
std::vector<Job> in_running_order(std::span<const Job> jobs, std::size_t threads);

/// What the runs of one process share.
struct Surroundings {
  const std::atomic<bool>& interrupt;
  PauseWatch& pauses;
  WorkerPool& workers;
  double machine_speed = 0;
  /// Whether there are more threads than cores, so that a second try would be as short of time.
  bool is_crowded = false;
  Output output = Output::kept;
};

/// Does a job once, on the calling thread. A failure becomes a record too. Throws Shortage.
RunRecord attempt(const Job& job, const Instance& instance, const Surroundings& surroundings);

/// The same for a study. A run under a limit on wall time that was paused or short of CPU time is
/// done again. If that does not help, it is marked as disturbed. Throws SolverChanged, since then
/// no record would be true.
RunRecord perform(const Job& job, const Instance& instance, const Surroundings& surroundings);

}  // namespace clrip
