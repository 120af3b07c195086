#include "experiments/run/runner.hpp"

#include <fmt/format.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <condition_variable>
#include <future>
#include <mutex>
#include <unordered_set>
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

}  // namespace

/// Workers take jobs from one queue, which keeps their order.
class Runner::Threads {
 public:
  Threads(std::span<const Job> first_jobs, std::size_t wanted, StoreWriter& store,
          const RunOptions& options)
      : store_(store),
        options_(options),
        provenance_(store.add_provenance(this_build_and_machine(options.threads))),
        cores_(options.threads, options.pinned_cpus),
        workers_(threads_to_use(first_jobs, wanted)),
        arena_(std::async(std::launch::async, [this] { start_workers(); })) {}
  Threads(const Threads&) = delete;
  Threads& operator=(const Threads&) = delete;
  ~Threads() { close(); }

  void run(std::span<const Job> needed, std::span<const Job> ahead) {
    enqueue(needed, ahead);
    for (bool is_over = false; !is_over; commit()) {
      std::unique_lock lock(mutex_);
      is_over = has_news_.wait_for(lock, commit_interval,
                                   [&] { return awaited_.empty() || is_closed_ || error_; });
      is_over = is_over || options_.is_interrupted();
    }
    std::unique_lock lock(mutex_);
    if (!is_closed_ && !error_ && withheld_ == 0) return;
    // The runs under way at a dead end may yet finish.
    has_news_.wait(lock,
                   [&] { return error_ || std::ranges::none_of(workers_, &Worker::is_busy); });
    lock.unlock();
    finish();
    if (error_) std::rethrow_exception(error_);
    if (options_.is_interrupted()) return;
    if (!dead_end_.empty())
      throw InputError(dead_end_ + ", even for one run. The finished runs are stored.");
    throw InputError(fmt::format(
        "{}, so {} not stored. Run the same command again: a changed solver "
        "is a new one, and starts afresh.",
        reason_to_withhold_, counted(withheld_, "run") + (withheld_ == 1 ? " was" : " were")));
  }

  Progress finish() {
    close();
    commit();
    store_.take_back_held_runs();
    progress_.warnings = options_.workers->warnings();
    if (const std::string shortage = admission_.report(); !shortage.empty())
      progress_.warnings.insert(shortage);
    return progress_;
  }

 private:
  /// Every search polls its flag, so each has a cache line of its own.
  struct alignas(64) Worker {
    std::atomic<bool> is_cut_short = false;
    bool is_busy = false;
    Digest run;
  };

  /// A run in another process also needs a keeper, that process, and a thread to watch its time.
  std::size_t threads_to_use(std::span<const Job> jobs, std::size_t wanted) {
    const bool starts_processes = std::ranges::any_of(
        jobs, [](const Job& job) { return job.solver().external || job.solver().needs_worker(); });
    const std::size_t each = starts_processes ? 4 : 1;
    // The threads of an earlier study are still there, and would count twice.
    static std::atomic<std::size_t> known_to_fit = 1;
    if (wanted * each <= known_to_fit) return wanted;
    const std::size_t allowed = threads_allowed(wanted * each);
    known_to_fit = std::max<std::size_t>(allowed, known_to_fit);
    const std::size_t threads = std::clamp<std::size_t>(known_to_fit / each, 1, wanted);
    if (threads < wanted) admission_.lower_to(threads, too_few_processes);
    return threads;
  }

  void close() {
    {
      const std::lock_guard lock(mutex_);
      is_closed_ = true;
      for (Worker& worker : workers_) worker.is_cut_short = true;
    }
    has_work_.notify_all();
    arena_.wait();
  }

  void enqueue(std::span<const Job> needed, std::span<const Job> ahead) {
    std::vector<Job> queue = in_running_order(needed, options_.threads);
    queue.insert(queue.end(), ahead.begin(), ahead.end());
    std::unique_lock lock(mutex_);
    std::unordered_set<Digest> begun;
    for (const Job& job : needed) awaited_.emplace(job.run.key, job.effort);
    for (const RunRecord& record : waiting_) {
      begun.insert(record.key);
      awaited_.erase(record.key);
    }
    std::unordered_set<Digest> still_wanted;
    for (const Job& job : ahead) still_wanted.insert(job.run.key);
    for (Worker& worker : workers_) {
      if (!worker.is_busy || worker.is_cut_short) continue;
      if (awaited_.contains(worker.run) || still_wanted.contains(worker.run)) {
        begun.insert(worker.run);
      } else {
        worker.is_cut_short = true;
      }
    }
    std::erase_if(queue, [&](const Job& job) { return begun.contains(job.run.key); });
    queue_ = std::move(queue);
    next_job_ = 0;
    effort_left_ = 0;
    for (const auto& entry : awaited_) effort_left_ += entry.second;
    effort_a_run_ = awaited_.empty() ? 1 : effort_left_ / static_cast<double>(awaited_.size());
    lock.unlock();
    has_work_.notify_all();
  }

  void commit() {
    std::vector<RunRecord> batch;
    std::unique_lock lock(mutex_);
    batch.swap(waiting_);
    progress_.total = progress_.stored + batch.size() + awaited_.size();
    const double total = std::max(1.0, static_cast<double>(progress_.total));
    progress_.share_of_effort = std::max(0.0, 1 - effort_left_ / effort_a_run_ / total);
    lock.unlock();
    if (batch.size() >= max_waiting_records) has_work_.notify_all();
    if (!batch.empty()) store_.add_runs(batch);
    if (options_.on_stored) options_.on_stored(batch);
    progress_.stored += batch.size();
    for (const RunRecord& record : batch) progress_.failed += record.result.is_ok() ? 0U : 1U;
    progress_.seconds = clock_.elapsed();
    if (options_.on_progress) options_.on_progress(progress_);
  }

  void start_workers() try {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, workers_.size());
    tbb::task_arena(static_cast<int>(workers_.size())).execute([&] {
      tbb::parallel_for(
          std::size_t{0}, workers_.size(), [this](std::size_t index) { work(workers_[index]); },
          tbb::simple_partitioner());
    });
  } catch (...) {
    fail();
  }

  /// Hands the present exception to the thread that stores.
  void fail() {
    const std::lock_guard lock(mutex_);
    if (!error_) error_ = std::current_exception();
    has_news_.notify_one();
  }

  void work(Worker& self) try {
    const Surroundings surroundings{self.is_cut_short, pauses_, *options_.workers, speed_,
                                    is_crowded_};
    std::pair<Digest, std::string> loaded;
    Instance instance;
    for (std::unique_lock lock(mutex_);;) {
      has_work_.wait(lock, [&] {
        return is_closed_ || (next_job_ < queue_.size() && waiting_.size() < max_waiting_records);
      });
      if (is_closed_ || options_.is_interrupted()) return;
      const Job job = queue_[next_job_++];
      self.is_cut_short = false;
      self.is_busy = true;
      self.run = job.run.key;
      lock.unlock();
      const Case& one = job.plan->study.cases[job.run.case_index];
      if (loaded.first != one.instance || loaded.second != one.name) {
        instance = job.plan->instance_of(job.run.case_index);
        loaded = {one.instance, one.name};
      }
      std::optional<RunRecord> record = perform_on_free_cores(job, instance, surroundings);
      lock.lock();
      self.is_busy = false;
      if (!self.is_cut_short && !options_.is_interrupted()) hand_in(job, std::move(record));
      if (awaited_.empty() || is_closed_) has_news_.notify_one();
    }
  } catch (...) {
    fail();
  }

  /// Needs the lock.
  void hand_in(const Job& job, std::optional<RunRecord> record) {
    if (awaited_.erase(job.run.key) > 0) effort_left_ -= job.effort;
    if (!record) return;
    record->result.provenance = provenance_;
    waiting_.push_back(std::move(*record));
  }

  std::optional<RunRecord> perform_on_free_cores(const Job& job, const Instance& instance,
                                                 const Surroundings& surroundings) try {
    const CorePool::Lease lease(cores_, job.cores());
    std::optional<RunRecord> record;
    admission_.run([&] {
      record.reset();
      if (!surroundings.interrupt) record = perform(job, instance, surroundings);
      return record ? record->shortage : "";
    });
    return record;
  } catch (const Shortage& shortage) {
    const std::lock_guard lock(mutex_);
    dead_end_ = shortage.what();
    is_closed_ = true;
    return std::nullopt;
  } catch (const SolverChanged& change) {
    const std::lock_guard lock(mutex_);
    reason_to_withhold_ = change.what();
    ++withheld_;
    return std::nullopt;
  }

  StoreWriter& store_;
  const RunOptions& options_;
  std::uint64_t provenance_;
  double speed_ = machine_speed(options_.threads);
  bool is_crowded_ = options_.threads > default_thread_count();
  CorePool cores_;
  Admission admission_{[this](bool is_alone) { options_.workers->end_idle(is_alone); }};
  PauseWatch pauses_;
  Stop clock_;
  Progress progress_;

  std::mutex mutex_;
  std::condition_variable has_work_;  ///< The workers wait for this.
  std::condition_variable has_news_;  ///< The thread that stores waits for this.
  std::vector<Job> queue_;
  std::size_t next_job_ = 0;
  std::unordered_map<Digest, double> awaited_;  ///< The efforts of the needed runs that are left.
  double effort_left_ = 0;
  double effort_a_run_ = 1;
  std::vector<RunRecord> waiting_;
  bool is_closed_ = false;  ///< Whether no further run may start.
  std::exception_ptr error_;
  std::size_t withheld_ = 0;
  std::string reason_to_withhold_;
  std::string dead_end_;  ///< What the system lacked for even one run.
  std::vector<Worker> workers_;
  std::future<void> arena_;
};

Runner::Runner(StoreWriter& store, const RunOptions& options, bool is_sequential)
    : store_(store), options_(options), is_sequential_(is_sequential) {}

Runner::~Runner() = default;

void Runner::run(std::span<const Job> needed, std::span<const Job> ahead) {
  for (const std::span<const Job> jobs : {needed, ahead})
    check_cores(jobs, options_.threads, "--threads");
  if (needed.empty()) return;
  if (!threads_) {
    const std::size_t wanted =
        is_sequential_ ? options_.threads : std::min(options_.threads, needed.size());
    threads_ = std::make_unique<Threads>(needed, wanted, store_, options_);
  }
  threads_->run(needed, ahead);
}

Progress Runner::finish() {
  return threads_ ? std::exchange(threads_, nullptr)->finish() : Progress();
}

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

}  // namespace clrip
