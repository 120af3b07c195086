#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "experiments/spec/plan.hpp"
#include "experiments/store/records.hpp"

namespace clrip {

/// A run to be done. The plan must outlive it.
struct Job {
  const Plan* plan = nullptr;
  PlannedRun run;
  double effort = 0;
};

/// Each distinct run of the plans once, the longest first.
std::vector<Job> jobs_of(std::span<const Plan> plans);

/// Those that are not among the stored runs, given with whether each is ok.
std::vector<Job> missing_jobs(std::vector<Job> jobs, const std::map<Digest, bool>& stored,
                              bool retry_failed);

/// Does a job on the calling thread. A failure becomes a record too.
RunRecord perform(const Job& job, const Instance& instance, const std::atomic<bool>& interrupt);

}  // namespace clrip
