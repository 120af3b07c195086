// The worker's side of a run of a Python function. python/clrip/_worker.py drives it.

#include <fmt/format.h>

#include "engine/model/evaluate.hpp"
#include "engine/support/text.hpp"
#include "experiments/external/run_clock.hpp"
#include "harness/repeated_run.hpp"
#include "python/binding/binding.hpp"
#include "system/libraries.hpp"
#include "system/own_usage.hpp"

namespace clrip::python {
namespace {

/// A path and a root as bytes, with the number of their LoadedFile::Kind.
using FileTuples = std::vector<std::tuple<std::string, int, std::string>>;

std::vector<LoadedFile> files_in(const FileTuples& tuples) {
  std::vector<LoadedFile> files;
  for (const auto& [path, kind, root] : tuples)
    files.push_back({path, static_cast<LoadedFile::Kind>(kind), root});
  return files;
}

/// One run. It keeps the best plan reported, and replies with that if the function is still going
/// after its time limit and grace.
class PythonRun {
 public:
  /// `end` is null for a run in the user's own process.
  PythonRun(WorkRequest request, WorkerEnd* end)
      : end_(end),
        clock_(request, end),
        seed_(request.seed),
        is_watched_(request.is_watched),
        threads_(Settings({}, request.settings).count("threads")),
        parameters_(std::move(request.parameters)),
        instance_(std::make_shared<const Instance>(std::move(request.instance))) {}

  /// What goes before is not timed.
  void begin() {
    waited_before_ = seconds_waited_for_a_core();
    clock_.begin(end_ == nullptr ? std::function<void()>() : [this] { end_->finish(cut_short()); });
    control_.interrupt = &clock_.is_up();
  }

  [[nodiscard]] SharedInstance instance() const { return {instance_}; }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  [[nodiscard]] double seconds() const { return clock_.seconds(); }
  [[nodiscard]] double share_used() const { return clock_.share_used(); }
  [[nodiscard]] std::size_t threads() const { return threads_; }
  [[nodiscard]] SearchControl& control() { return control_; }
  [[nodiscard]] const std::string& parameters() const { return parameters_; }
  [[nodiscard]] bool is_in_a_fork() const { return end_ != nullptr && !end_->is_the_worker(); }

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

  void watch(const std::string& name, std::uint64_t evaluations, double value) {
    const std::lock_guard lock(mutex_);
    if (is_watched_ && series_.is_due(name, evaluations))
      series_.add(name, {evaluations, clock_.cpu_seconds(), {{name, value}}});
  }

  void note_loaded(const FileTuples& files) {
    const std::lock_guard lock(mutex_);
    std::ranges::move(files_in(files), std::back_inserter(loaded_));
  }

  void lift_limits() {
    clock_.lift_limit();
    if (end_ != nullptr) end_->ask_for_patience();
  }

  /// Stops the clock. The status "interrupted" gives the best plan so far.
  void conclude(const std::string& status, const std::string& message, bool ran_short) {
    if (status == "interrupted") {
      reply_ = cut_short();
      return;
    }
    WorkReply reply{
        .status = statuses.find(status).value(), .message = message, .ran_short = ran_short};
    reply_ = completed(std::move(reply), seconds_waited_for_a_core() - waited_before_);
    if (reply_.status != Status::ok || !reply_.outcome.trace.empty()) return;
    reply_.status = Status::invalid_output;
    reply_.message = "the function returned no routes, and reported none";
  }

  WorkReply take_reply() {
    const std::lock_guard lock(mutex_);
    reply_.loaded = loaded_;
    return std::move(reply_);
  }

  void finish() { end_->finish(take_reply()); }

 private:
  WorkReply completed(WorkReply reply, double waited) {
    const std::lock_guard lock(mutex_);
    Outcome& outcome = reply.outcome;
    outcome.wall_seconds = clock_.wall().elapsed();
    outcome.cpu_seconds = clock_.cpu_seconds();
    // A function that sleeps has lost nothing, so only the waits for a core count against it.
    outcome.busy_seconds = outcome.cpu_seconds / std::max(1 - waited / outcome.wall_seconds, 1e-3);
    outcome.solution = best_;
    outcome.metrics = metrics_;
    outcome.series = series_.points();
    for (const TracePoint& point : trace_.points())
      outcome.trace.push_back({point.seconds, 0, point.cost});
    reply.loaded = loaded_;
    return reply;
  }

  WorkReply cut_short() {
    WorkReply reply = completed(
        {.message = "stopped at its time limit; this is the best plan that it had reported",
         .is_cut_short = true},
        0);
    if (!reply.outcome.trace.empty()) return reply;
    reply.status = Status::timeout;
    reply.message =
        fmt::format("ended after {:.1f} s, {}with no plan reported", reply.outcome.wall_seconds,
                    clock_.share_used() >= 1 ? "past its time limit and grace, " : "");
    return reply;
  }

  WorkerEnd* end_;
  RunClock clock_;
  std::uint64_t seed_;
  bool is_watched_;
  std::size_t threads_;
  std::string parameters_;
  std::shared_ptr<const Instance> instance_;
  SearchControl control_;
  double waited_before_ = 0;
  WorkReply reply_;

  std::mutex mutex_;
  Solution best_;
  double best_cost_ = unlimited;
  std::uint64_t improvements_ = 0;
  Trace trace_{clock_.wall()};
  Metrics metrics_;
  SeriesRecorder series_;
  std::vector<LoadedFile> loaded_;
};

std::unique_ptr<PythonRun> greet(WorkerEnd& end, const std::string& error, const FileTuples& loaded,
                                 const std::vector<std::string>& former_files) {
  return std::make_unique<PythonRun>(
      end.greet({.error = error, .loaded = files_in(loaded), .former_files = former_files}), &end);
}

/// `run_here` gets a worker's arguments and the run. Returns whether the result is the same, the
/// sentence that says so, and the plan if there is one.
py::tuple repeat(const RepeatedRun& run, const std::string& program, SearchControl& control,
                 const std::optional<py::function>& run_here) {
  WorkerPool workers(program);
  if (run_here) {
    workers.run_here = [&](const WorkerKind& kind, const WorkRequest& request) {
      const py::gil_scoped_acquire locked;
      py::list arguments;
      for (const std::string& word : kind.command) arguments.append(py::bytes(word));
      const py::object held = py::cast(std::make_unique<PythonRun>(request, nullptr));
      (*run_here)(arguments, held);
      return std::optional(held.cast<PythonRun&>().take_reply());
    };
  }
  const RepeatedRun::Verdict verdict = [&] {
    const py::gil_scoped_release unlocked;
    return run.perform(workers, *control.interrupt);
  }();
  std::optional<SolvedPlan> plan;
  if (verdict.run.record.result.is_ok())
    plan = {{std::make_shared<const Instance>(verdict.run.instance)}, verdict.run.outcome()};
  return py::make_tuple(verdict.is_same, as_utf8(verdict.sentence), plan);
}

}  // namespace

void bind_worker(py::module_& module) {
  py::class_<PythonRun>(module, "Run")
      .def("begin", &PythonRun::begin)
      .def("instance", &PythonRun::instance)
      .def("seed", &PythonRun::seed)
      .def("seconds", &PythonRun::seconds)
      .def("share_used", &PythonRun::share_used)
      .def("threads", &PythonRun::threads)
      .def("control", &PythonRun::control, py::return_value_policy::reference_internal)
      .def("parameters", &PythonRun::parameters)
      .def("is_in_a_fork", &PythonRun::is_in_a_fork)
      .def("report", &PythonRun::report)
      .def("record", &PythonRun::record)
      .def("watch", &PythonRun::watch)
      .def("note_loaded", &PythonRun::note_loaded)
      .def("lift_limits", &PythonRun::lift_limits)
      .def("conclude", &PythonRun::conclude)
      .def("finish", &PythonRun::finish);
  py::class_<WorkerEnd>(module, "WorkerEnd").def(py::init()).def("greet", greet);
  py::class_<RepeatedRun>(module, "RepeatedRun")
      .def(py::init<std::string, std::string, std::vector<std::string>>())
      .def("can_be_done_here", &RepeatedRun::is_harmless_function)
      .def("perform", repeat);
  module.def("count_of_libraries", count_of_libraries_loaded);
  module.def("libraries", [] {
    py::list paths;
    for (const std::filesystem::path& path : libraries_loaded())
      paths.append(py::bytes(path.string()));
    return paths;
  });
}

}  // namespace clrip::python
