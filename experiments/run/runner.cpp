#include "experiments/run/runner.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <condition_variable>
#include <future>
#include <mutex>
#include <utility>

#include "engine/files/instance_writer.hpp"
#include "experiments/run/provenance.hpp"

namespace clrip {
namespace {

/// Runs that end within this time share one commit, and so one wait for the disk.
constexpr std::chrono::milliseconds commit_interval(100);
constexpr std::size_t max_waiting_records = 20'000;

/// Workers take jobs from one counter, which keeps the long runs first. One thread writes.
class Runner {
 public:
  Runner(std::span<const Job> jobs, StoreWriter& store, const RunOptions& options)
      : jobs_(jobs),
        store_(store),
        options_(options),
        provenance_(store.add_provenance(this_build_and_machine(options.threads))) {
    progress_.total = jobs.size();
    for (const Job& job : jobs) total_effort_ += job.effort;
  }

  Progress run() {
    std::future<void> writer = std::async(std::launch::async, [this] {
      try {
        write();
      } catch (...) {
        set(is_cancelled_);
        throw;
      }
    });
    try {
      const std::size_t threads = std::min(options_.threads, jobs_.size());
      const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
      tbb::task_arena(static_cast<int>(threads)).execute([&] {
        tbb::parallel_for(
            std::size_t{0}, threads, [this](std::size_t /*worker*/) { work(); },
            tbb::simple_partitioner());
      });
    } catch (...) {
      set(is_finished_);
      throw;
    }
    set(is_finished_);
    writer.get();
    return progress_;
  }

 private:
  void set(std::atomic<bool>& flag) {
    const std::lock_guard lock(mutex_);
    flag = true;
    changed_.notify_all();
  }

  [[nodiscard]] bool is_interrupted() const {
    return is_cancelled_ || (options_.interrupt != nullptr && *options_.interrupt);
  }

  void work() {
    const Case* loaded = nullptr;
    Instance instance;
    for (std::size_t i = next_job_++; i < jobs_.size() && !is_interrupted(); i = next_job_++) {
      const Job& job = jobs_[i];
      const Case* needed = &job.plan->study.cases[job.run.case_index];
      if (std::exchange(loaded, needed) != needed)
        instance = job.plan->instance_of(job.run.case_index);
      RunRecord record = perform(job, instance, is_cancelled_);
      record.result.provenance = provenance_;
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] { return waiting_.size() < max_waiting_records || is_cancelled_; });
      if (is_interrupted()) return;
      waiting_.push_back(std::move(record));
      effort_done_ += job.effort;
    }
  }

  void write() {
    const Stop clock;
    std::vector<RunRecord> batch;
    for (bool is_last = false; !is_last; batch.clear()) {
      {
        std::unique_lock lock(mutex_);
        is_last = changed_.wait_for(lock, commit_interval, [&] { return is_finished_.load(); });
        is_cancelled_ = is_interrupted();
        batch.swap(waiting_);
        progress_.share_of_effort = effort_done_ / total_effort_;
        changed_.notify_all();
      }
      if (!batch.empty()) store_.add_runs(batch);
      progress_.stored += batch.size();
      for (const RunRecord& record : batch) progress_.failed += record.result.is_ok() ? 0U : 1U;
      progress_.seconds = clock.elapsed();
      if (options_.on_progress) options_.on_progress(progress_);
    }
  }

  std::span<const Job> jobs_;
  StoreWriter& store_;
  const RunOptions& options_;
  std::uint64_t provenance_;
  double total_effort_ = 0;
  Progress progress_;

  std::atomic<std::size_t> next_job_ = 0;
  /// Every search polls this, so it must not share a cache line with the job counter.
  alignas(64) std::atomic<bool> is_cancelled_ = false;
  std::atomic<bool> is_finished_ = false;

  alignas(64) std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<RunRecord> waiting_;
  double effort_done_ = 0;
};

}  // namespace

void store_plan(const Plan& plan, StoreWriter& store) {
  store.add_study(plan.study, [&](std::size_t case_index) {
    Instance instance = plan.instance_of(case_index);
    instance.name.clear();
    return instance_to_yaml(instance);
  });
}

Progress run_jobs(std::span<const Job> jobs, StoreWriter& store, const RunOptions& options) {
  return jobs.empty() ? Progress{} : Runner(jobs, store, options).run();
}

}  // namespace clrip
