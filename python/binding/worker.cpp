// The worker's side of a run of a Python function. python/clrip/_worker.py drives it.

#include <fmt/format.h>

#include <condition_variable>
#include <thread>

#include "engine/model/evaluate.hpp"
#include "experiments/external/external_solver.hpp"
#include "experiments/external/worker_end.hpp"
#include "python/binding/binding.hpp"
#include "system/own_usage.hpp"

namespace clrip::python {
namespace {

/// A function may import a large library in its first run, and that is no leak.
constexpr double megabytes_python_may_keep = 512;
constexpr double shortest_sleep = 1e-3;

/// One run. It keeps the best plan reported. Under a time limit, a second thread says when the time
/// is up, and replies with that plan if the function is still going after the grace.
class PythonRun {
 public:
  PythonRun(std::shared_ptr<const WorkerEnd> end, WorkRequest request)
      : end_(std::move(end)),
        instance_(end_->instance()),
        seed_(request.seed),
        settings_({}, std::move(request.settings)),
        limit_(time_limit_in(settings_)) {
    if (seconds() != unlimited) watcher_ = std::thread([this] { watch(); });
  }
  PythonRun(const PythonRun&) = delete;
  PythonRun& operator=(const PythonRun&) = delete;
  ~PythonRun() { stop_watching(); }

  [[nodiscard]] SharedInstance instance() const { return {instance_}; }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  [[nodiscard]] double seconds() const { return limit_.seconds_for(instance_->retailers.size()); }
  [[nodiscard]] std::size_t threads() const { return settings_.count("threads"); }
  [[nodiscard]] std::shared_ptr<SearchControl> control() const { return control_; }

  [[nodiscard]] Settings::Values parameters() const {
    Settings::Values own = settings_.values();
    std::erase_if(own, [](const auto& entry) { return ExternalSolver::is_limit(entry.first); });
    return own;
  }

  double report(py::handle routes) {
    Solution solution = solution_of(routes, *instance_);
    const double cost = price_solution(*instance_, solution).cost.total();
    const std::lock_guard lock(mutex_);
    if (cost < best_cost_) {
      best_cost_ = cost;
      best_ = std::move(solution);
      trace_.improved(cost, ++improvements_);
    }
    return cost;
  }

  void record(const std::string& name, double value) {
    const std::lock_guard lock(mutex_);
    metrics_[name] = value;
  }

  void finish(const std::string& status, const std::string& message) {
    WorkReply reply{statuses.find(status).value(), message};
    if (reply.status == Status::ok && best_cost_ == unlimited)
      reply = {Status::invalid_output, "the function returned no routes, and reported none"};
    const double waited = seconds_waited_for_a_core() - waited_before_;
    {
      const std::lock_guard lock(mutex_);
      send(std::move(reply), waited);
    }
    stop_watching();
  }

 private:
  /// Only the first reply goes out. The caller holds the lock.
  void send(WorkReply reply, double waited) {
    if (std::exchange(is_over_, true)) return;
    Outcome& outcome = reply.outcome;
    outcome.wall_seconds = clock_.elapsed();
    outcome.cpu_seconds = own_cpu_seconds() - cpu_before_;
    // A function that sleeps has lost nothing, so only the waits for a core count against it.
    outcome.busy_seconds = outcome.cpu_seconds / std::max(1 - waited / outcome.wall_seconds, 1e-3);
    outcome.solution = best_;
    outcome.metrics = metrics_;
    for (const TracePoint& point : trace_.points())
      outcome.trace.push_back({point.seconds, 0, point.cost});
    end_->reply(std::move(reply));
  }

  /// Waits until the run has used so much of what its limit counts. Returns false if it ends first.
  bool wait_until(double goal, std::unique_lock<std::mutex>& lock) {
    while (!is_over_) {
      const double left =
          goal - (limit_.is_cpu_time ? own_cpu_seconds() - cpu_before_ : clock_.elapsed());
      if (left <= 0) return true;
      const double sleep = std::clamp(left / static_cast<double>(threads()), shortest_sleep, 1.0);
      ended_.wait_for(lock, std::chrono::duration<double>(sleep));
    }
    return false;
  }

  void watch() {
    std::unique_lock lock(mutex_);
    if (!wait_until(seconds(), lock)) return;
    control_->interrupt = true;
    if (!wait_until(seconds() + settings_.real("grace"), lock)) return;
    WorkReply reply{Status::ok,
                    "stopped at its time limit; this is the best plan that it had reported"};
    if (best_cost_ == unlimited) {
      reply = {
          Status::timeout,
          fmt::format("ended after {:.1f} s, past its time limit and grace, with no plan reported",
                      clock_.elapsed())};
    }
    reply.is_cut_short = true;
    send(std::move(reply), 0);
  }

  void stop_watching() {
    {
      const std::lock_guard lock(mutex_);
      is_over_ = true;
    }
    ended_.notify_all();
    if (watcher_.joinable()) watcher_.join();
  }

  std::shared_ptr<const WorkerEnd> end_;
  std::shared_ptr<const Instance> instance_;
  std::uint64_t seed_;
  Settings settings_;
  TimeLimit limit_;
  std::shared_ptr<SearchControl> control_ = std::make_shared<SearchControl>();
  double waited_before_ = seconds_waited_for_a_core();
  double cpu_before_ = own_cpu_seconds();
  Stop clock_;

  std::mutex mutex_;
  std::condition_variable ended_;
  bool is_over_ = false;
  Solution best_;
  double best_cost_ = unlimited;
  std::uint64_t improvements_ = 0;
  Trace trace_{clock_};
  Metrics metrics_;
  std::thread watcher_;
};

}  // namespace

void bind_worker(py::module_& module) {
  py::class_<PythonRun>(module, "Run")
      .def("instance", &PythonRun::instance)
      .def("seed", &PythonRun::seed)
      .def("seconds", &PythonRun::seconds)
      .def("threads", &PythonRun::threads)
      .def("control", &PythonRun::control)
      .def("parameters", &PythonRun::parameters)
      .def("report", &PythonRun::report)
      .def("record", &PythonRun::record)
      .def("finish", &PythonRun::finish);
  module.def("connect_worker", [] {
    const auto end = std::make_shared<WorkerEnd>(megabytes_python_may_keep);
    return py::cpp_function([end]() -> std::unique_ptr<PythonRun> {
      std::optional<WorkRequest> request = end->next_request();
      return request ? std::make_unique<PythonRun>(end, std::move(*request)) : nullptr;
    });
  });
}

}  // namespace clrip::python
