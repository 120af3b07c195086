#include "harness/studies.hpp"

#include <mutex>
#include <sstream>

#include "analysis/export/run_parts.hpp"
#include "analysis/export/run_tables.hpp"
#include "analysis/failures.hpp"
#include "analysis/file_names.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "harness/tuning.hpp"
#include "python/binding/binding.hpp"
#include "system/sharing.hpp"

namespace clrip::python {
namespace {

/// A results folder as it was when it was read. Its calls hold the interpreter's lock, since
/// Results is not for several threads.
class OpenResults {
 public:
  explicit OpenResults(StudyOutcome outcome) : outcome_(std::move(outcome)) {}

  [[nodiscard]] const Results& results() const { return outcome_.results.value(); }

  Report& report() {
    if (!outcome_.report) outcome_.report = make_report(results());
    return *outcome_.report;
  }

  [[nodiscard]] std::string failures(const std::string& folder) const {
    std::ostringstream text;
    list_failures(results(), outcome_.studies, folder, text);
    return as_utf8(text.str());
  }

  py::dict tables() {
    py::dict all;
    for (const auto& entry : report().tables())
      all[py::str(as_utf8(entry.first->name))] = columns_of(frame_of(*entry.first));
    return all;
  }

  std::string text() { return as_utf8(to_terminal(report(), outcome_.studies)); }

 private:
  StudyOutcome outcome_;
};

/// A study or a tuning that one thread runs, while another follows it.
class StudyTask {
 public:
  /// Throws InputError for any fault in the spec.
  StudyTask(const SpecFile& spec, bool is_tuning) {
    if (is_tuning) {
      name_ = spec.path.stem().string();
      tuning_.emplace(spec);
    } else {
      plans_ = plan_studies({&spec, 1});
      name_ = plans_.front().study.name;
    }
  }

  [[nodiscard]] std::string default_folder() const { return "results/" + FileNames().claim(name_); }

  [[nodiscard]] std::vector<std::string> warnings() const {
    std::vector<std::string> all;
    for (const Plan& plan : plans_)
      std::ranges::transform(warnings_on(plan), std::back_inserter(all), as_utf8);
    return all;
  }

  /// Null after an interruption.
  std::unique_ptr<OpenResults> run(const std::string& folder, const std::string& threads,
                                   bool retry_failed, const std::string& program) {
    const Node count{.kind = Node::Kind::scalar, .key = "threads", .text = threads};
    const StudyOptions options{folder,
                               {.threads = whole_number(count, 1, 4096),
                                .interrupt = &interrupt_,
                                .on_progress = [this](const Progress& now) { note(now); },
                                .retry_failed = retry_failed,
                                .workers = std::make_shared<WorkerPool>(program)}};
    set_cores_to_share(options.run.threads);
    StudyOutcome outcome =
        tuning_ ? tune_and_report(*tuning_, options) : run_studies(plans_, options);
    const std::lock_guard lock(mutex_);
    progress_.warnings = outcome.progress.warnings;
    return outcome.results ? std::make_unique<OpenResults>(std::move(outcome)) : nullptr;
  }

  void interrupt() { interrupt_ = true; }

  /// Also takes the lines that have come since the last call.
  std::pair<Progress, std::vector<std::string>> news() {
    const std::lock_guard lock(mutex_);
    return {progress_, std::exchange(lines_, {})};
  }

 private:
  void note(const Progress& progress) {
    const std::lock_guard lock(mutex_);
    progress_ = progress;
  }

  StudyOutcome tune_and_report(TuningSpec& spec, const StudyOptions& options) {
    const auto keep = [this](const std::string& line) {
      const std::lock_guard lock(mutex_);
      lines_.push_back(as_utf8(line));
    };
    TuningOutcome outcome = tune_and_test(spec, options, {.on_round = keep});
    if (outcome.test) return std::move(*outcome.test);
    return outcome.race ? report_on(options.folder, options.folder) : StudyOutcome();
  }

  std::string name_;
  std::vector<Plan> plans_;
  std::optional<TuningSpec> tuning_;
  std::atomic<bool> interrupt_ = false;
  std::mutex mutex_;
  Progress progress_;
  std::vector<std::string> lines_;
};

std::unique_ptr<OpenResults> open_results(const std::string& folder) {
  StudyOutcome outcome;
  outcome.studies = outcome.results.emplace(Results::of_folder(folder)).names_as_run();
  return std::make_unique<OpenResults>(std::move(outcome));
}

std::unique_ptr<StudyTask> plan_task(const std::string& file,
                                     const std::optional<std::string>& text,
                                     const std::vector<std::string>& overrides,
                                     const std::vector<std::string>& python, bool is_tuning) {
  return std::make_unique<StudyTask>(
      SpecFile{file, text ? *text : read_text(file), overrides, python}, is_tuning);
}

SolvedPlan stored_plan(const OpenResults& open, const std::string& run) {
  const FoundRun found = find_run(open.results(), run);
  return {{std::make_shared<const Instance>(found.instance)}, found.outcome()};
}

}  // namespace

void bind_studies(py::module_& module) {
  using Unlocked = py::call_guard<py::gil_scoped_release>;
  py::class_<Progress>(module, "Progress")
      .def_readonly("total", &Progress::total)
      .def_readonly("stored", &Progress::stored)
      .def_readonly("failed", &Progress::failed)
      .def_readonly("seconds", &Progress::seconds)
      .def("warnings", [](const Progress& progress) { return progress.warnings; })
      .def("standings", [](const Progress& progress) { return as_utf8(progress.standings); })
      .def("text", &Progress::text)
      .def("bar", &Progress::bar);
  py::class_<OpenResults>(module, "Results")
      .def("table",
           [](const OpenResults& open, const std::string& table, const std::string& study) {
             return columns_of(table_of(open.results(), run_tables.find(table).value(), study));
           })
      .def("tables", &OpenResults::tables)
      .def("verdicts",
           [](OpenResults& open) { return columns_of(frame_of(open.report().verdicts)); })
      .def("plan", stored_plan)
      .def("log",
           [](const OpenResults& open, const std::string& run) {
             return as_utf8(export_part(open.results(), run, RunPart::log));
           })
      .def("size", [](const OpenResults& open) { return open.results().size(); })
      .def("failures", &OpenResults::failures)
      .def("text", &OpenResults::text);
  py::class_<StudyTask>(module, "StudyTask")
      .def("default_folder", &StudyTask::default_folder)
      .def("warnings", &StudyTask::warnings)
      .def("run", &StudyTask::run, Unlocked())
      .def("interrupt", &StudyTask::interrupt)
      .def("news", &StudyTask::news);
  module.def("plan_task", plan_task, Unlocked());
  module.def("open_results", open_results, Unlocked());
  module.def("file_name_for", [](const std::string& name) { return FileNames().claim(name); });
}

}  // namespace clrip::python
