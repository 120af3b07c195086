#pragma once

#include <atomic>
#include <functional>
#include <span>

#include "experiments/run/jobs.hpp"
#include "experiments/store/store_writer.hpp"

namespace clrip {

struct Progress {
  std::size_t total = 0;
  std::size_t stored = 0;
  std::size_t failed = 0;
  double share_of_effort = 0;
  double seconds = 0;
};

struct RunOptions {
  std::size_t threads = 1;
  const std::atomic<bool>* interrupt = nullptr;
  /// Called from one thread, after each commit and about ten times a second.
  std::function<void(const Progress&)> on_progress = {};
  bool retry_failed = false;
};

void store_plan(const Plan& plan, StoreWriter& store);

/// Does the jobs in the order given. A run that an interruption cuts short is not stored.
Progress run_jobs(std::span<const Job> jobs, StoreWriter& store, const RunOptions& options);

}  // namespace clrip
