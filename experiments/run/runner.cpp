#include "experiments/run/runner.hpp"

#include <fmt/format.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <condition_variable>
#include <future>
#include <mutex>
#include <utility>

#include "engine/files/instance_writer.hpp"
#include "engine/support/text.hpp"
#include "experiments/run/admission.hpp"
#include "experiments/run/core_pool.hpp"
#include "experiments/run/provenance.hpp"
#include "system/calibration.hpp"
#include "system/cores.hpp"
#include "system/shortage.hpp"

namespace clrip {
namespace {

/// Runs that end within this time share one commit, and so one wait for the disk.
constexpr std::chrono::milliseconds commit_interval(100);
constexpr std::size_t max_waiting_records = 20'000;

/// Workers take jobs from one counter, which keeps their order. One thread writes.
class Runner {
 public:
  Runner(std::span<const Job> jobs, StoreWriter& store, const RunOptions& options)
      : jobs_(in_running_order(jobs, options.threads)),
        store_(store),
        options_(options),
        provenance_(store.add_provenance(this_build_and_machine(options.threads))),
        cores_(options.threads, options.pinned_cpus),
        needs_leases_(!options.pinned_cpus.empty() ||
                      std::ranges::any_of(jobs, [](const Job& job) { return job.cores() > 1; })) {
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
      const std::size_t threads = threads_to_use();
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
    store_.take_back_held_runs();
    progress_.warnings = options_.workers->warnings();
    if (const std::string shortage = admission_.report(); !shortage.empty())
      progress_.warnings.insert(shortage);
    if (!dead_end_.empty() && !is_interrupted())
      throw InputError(dead_end_ + ", even for one run. The finished runs are stored.");
    if (withheld_ > 0) {
      throw InputError(fmt::format(
          "{}, so {} not stored. Run the same command again: a changed solver "
          "is a new one, and starts afresh.",
          reason_to_withhold_, counted(withheld_, "run") + (withheld_ == 1 ? " was" : " were")));
    }
    return progress_;
  }

 private:
  void set(std::atomic<bool>& flag) {
    const std::lock_guard lock(mutex_);
    flag = true;
    changed_.notify_all();
  }

  /// A run in another process also needs a keeper, that process, and a thread to watch its time.
  std::size_t threads_to_use() {
    const std::size_t wanted = std::min(options_.threads, jobs_.size());
    const bool starts_processes = std::ranges::any_of(
        jobs_, [](const Job& job) { return job.solver().external || job.solver().needs_worker(); });
    const std::size_t each = starts_processes ? 4 : 1;
    // The threads of an earlier stage are still there, and would count twice.
    static std::atomic<std::size_t> known_to_fit = 1;
    if (wanted * each <= known_to_fit) return wanted;
    const std::size_t allowed = threads_allowed(wanted * each);
    known_to_fit = std::max<std::size_t>(allowed, known_to_fit);
    const std::size_t threads = std::clamp<std::size_t>(known_to_fit / each, 1, wanted);
    if (threads < wanted) admission_.lower_to(threads, too_few_processes);
    return threads;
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
      std::optional<RunRecord> record = perform_on_free_cores(job, instance);
      if (!record) continue;
      record->result.provenance = provenance_;
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] { return waiting_.size() < max_waiting_records || is_cancelled_; });
      if (is_interrupted()) return;
      waiting_.push_back(std::move(*record));
      effort_done_ += job.effort;
    }
  }

  std::optional<RunRecord> perform_on_free_cores(const Job& job, const Instance& instance) try {
    std::optional<CorePool::Lease> lease;
    if (needs_leases_) lease.emplace(cores_, job.cores());
    std::optional<RunRecord> record;
    admission_.run([&] {
      record.reset();
      if (!is_interrupted()) record = perform(job, instance, surroundings_);
      return record ? record->shortage : "";
    });
    return record;
  } catch (const Shortage& shortage) {
    const std::lock_guard lock(mutex_);
    dead_end_ = shortage.what();
    next_job_ = jobs_.size();
    return std::nullopt;
  } catch (const SolverChanged& change) {
    const std::lock_guard lock(mutex_);
    reason_to_withhold_ = change.what();
    ++withheld_;
    return std::nullopt;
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
      if (options_.on_stored) options_.on_stored(batch);
      progress_.stored += batch.size();
      for (const RunRecord& record : batch) progress_.failed += record.result.is_ok() ? 0U : 1U;
      progress_.seconds = clock.elapsed();
      if (options_.on_progress) options_.on_progress(progress_);
    }
  }

  std::vector<Job> jobs_;
  StoreWriter& store_;
  const RunOptions& options_;
  std::uint64_t provenance_;
  CorePool cores_;
  bool needs_leases_;  ///< Otherwise each worker simply is one core.
  Admission admission_{[this](bool is_alone) { options_.workers->end_idle(is_alone); }};
  PauseWatch pauses_;
  double total_effort_ = 0;
  Progress progress_;

  std::atomic<std::size_t> next_job_ = 0;
  /// Every search polls this, so it must not share a cache line with the job counter.
  alignas(64) std::atomic<bool> is_cancelled_ = false;
  std::atomic<bool> is_finished_ = false;
  Surroundings surroundings_{is_cancelled_, pauses_, *options_.workers,
                             machine_speed(options_.threads),
                             options_.threads > default_thread_count()};

  alignas(64) std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<RunRecord> waiting_;
  double effort_done_ = 0;
  std::size_t withheld_ = 0;
  std::string reason_to_withhold_;
  std::string dead_end_;  ///< What the system lacked for even one run.
};

}  // namespace

void check_cores(std::span<const Job> jobs, std::size_t cores, std::string_view flag) {
  for (const Job& job : jobs) {
    if (job.cores() <= cores) continue;
    job.solver().where.fail(
        fmt::format("threads: one run needs {} cores, and there {} {}; lower it, or raise {}",
                    job.cores(), cores == 1 ? "is" : "are", cores, flag));
  }
}

double machine_speed(std::size_t threads) {
  static const double speed = measure_speed(std::min(threads, default_thread_count()));
  return speed;
}

Digest store_plan(const Plan& plan, StoreWriter& store, const std::optional<Digest>& draft) {
  const auto yaml_of_case = [&](std::size_t case_index) {
    Instance instance = plan.instance_of(case_index);
    instance.name.clear();
    return instance_to_yaml(instance);
  };
  return store.add_study(plan.study, yaml_of_case, draft);
}

Progress run_jobs(std::span<const Job> jobs, StoreWriter& store, const RunOptions& options) {
  check_cores(jobs, options.threads, "--threads");
  return jobs.empty() ? Progress{} : Runner(jobs, store, options).run();
}

}  // namespace clrip
