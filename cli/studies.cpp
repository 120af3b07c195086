#include "cli/studies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <mutex>

#include "analysis/failures.hpp"
#include "cli/instance_options.hpp"
#include "cli/interruptions.hpp"
#include "cli/plugin_option.hpp"
#include "engine/support/text.hpp"
#include "experiments/run/estimate.hpp"
#include "system/cores.hpp"

namespace clrip::cli {
namespace {

namespace fs = std::filesystem;

std::string summary(std::size_t planned, std::size_t missing) {
  return fmt::format("{}: {} already stored, {} to do", counted(planned, "run"), planned - missing,
                     missing);
}

void list_plan(const std::vector<Job>& jobs, const std::vector<Job>& missing, std::size_t threads) {
  auto next_missing = missing.begin();
  for (const Job& job : jobs) {
    const bool is_missing = next_missing != missing.end() && next_missing->run.key == job.run.key;
    if (is_missing) ++next_missing;
    std::cout << fmt::format("{}  {}: {} seed {}\n", is_missing ? "to do " : "stored",
                             printable(job.plan->study.name), job.plan->study.describe(job.run),
                             job.run.seed);
  }
  std::cout << summary(jobs.size(), missing.size()) << std::endl;
  if (!missing.empty()) {
    std::cerr << fmt::format("That would take roughly {} on {}.\n",
                             duration_text(estimate_seconds(missing, threads)),
                             counted(threads, "thread"));
  }
}

std::optional<Shard> shard_given(const Arguments& arguments) {
  return arguments.has("--shard") ? std::optional(Shard::parse(arguments.node("--shard")))
                                  : std::nullopt;
}

RunOptions run_options(const Arguments& arguments) {
  RunOptions options{.interrupt = &catch_interruptions(),
                     .retry_failed = arguments.has("--retry-failed")};
  std::size_t cores = default_thread_count();
  if (arguments.has("--pin")) {
    options.pinned_cpus = one_cpu_a_core(allowed_cpus());
    cores = std::min(cores, options.pinned_cpus.size());
  }
  options.threads = arguments.whole("--threads", cores, 1, 4096);
  if (options.threads <= cores) return options;
  if (arguments.has("--pin"))
    Location("--threads")
        .fail(fmt::format("--pin has only {} to hand out", counted(cores, "physical core")));
  static std::once_flag warned;
  std::call_once(warned, [&] {
    std::cerr << fmt::format(
        "Warning: {} threads on {}. Runs will take turns, so each gets less than its time limit.\n",
        options.threads, counted(cores, "core"));
  });
  return options;
}

}  // namespace

std::vector<Option> with_run_options(std::vector<Option> own) {
  own.insert(
      own.end(),
      {{"--out", "DIR", "Where the store and the report go (default: under results/)"},
       {"--threads", "N",
        "Cores to use; a run takes one unless its entry says more (default: all available)"},
       {"--pin", "", "Keep each run on physical cores of its own"},
       {"--set", "KEY=VALUE", "Change a key of the spec; may be repeated", Option::Count::any},
       plugin_option(),
       {"--dry-run", "", "List the runs and estimate their time, and do and write nothing"},
       {"--retry-failed", "", "Do the failed runs again too"}});
  return own;
}

SpecFile as_changed(SpecFile spec, const Arguments& arguments) {
  std::ranges::copy(arguments.all("--set"), std::back_inserter(spec.overrides));
  return with_plugins(std::move(spec), arguments.all("--plugin"));
}

std::vector<Plan> make_plans(std::vector<SpecFile> specs, const Arguments& arguments) {
  for (SpecFile& spec : specs) spec = as_changed(std::move(spec), arguments);
  std::vector<Plan> plans = plan_studies(specs);
  std::set<std::string> told;
  for (const Plan& plan : plans) {
    // A study may have hundreds of benchmark files, of which there is nothing to say.
    for (const InstanceSource& source : plan.sources) {
      if (source.reading.has_tables || !source.reading.warnings.empty()) tell(source.reading, told);
    }
    tell({.facts = {}, .warnings = warnings_on(plan)}, told);
  }
  return plans;
}

StudyOptions study_options(const fs::path& folder, const Arguments& arguments,
                           std::optional<ProgressDisplay>& display) {
  StudyOptions options{folder, run_options(arguments), shard_given(arguments)};
  options.on_start = [&display, threads = options.run.threads](std::size_t planned,
                                                               std::size_t missing) {
    display.emplace();
    std::cerr << summary(planned, missing) << " on " << counted(threads, "thread") << '\n';
  };
  options.run.on_progress = [&display](const Progress& progress) { display->show(progress); };
  options.on_runs_done = [&display](const Progress& progress) {
    display.reset();
    end_on_interruption(true);
    if (progress.total == 0 || was_interrupted()) return;
    std::cerr << fmt::format("Did {} in {}\n", counted(progress.stored, "run"),
                             duration_text(progress.seconds));
    warn({progress.warnings.begin(), progress.warnings.end()});
  };
  return options;
}

Exit run_and_show(const std::vector<Plan>& plans, const fs::path& folder,
                  const Arguments& arguments) {
  if (arguments.has("--dry-run")) {
    const std::size_t threads = arguments.whole("--threads", default_thread_count(), 1, 4096);
    const StudyOptions options{
        folder,
        {.threads = threads, .retry_failed = arguments.has("--retry-failed")},
        shard_given(arguments)};
    const Schedule schedule = schedule_of(plans, options);
    const std::vector<Job> jobs = own_jobs(schedule, options);
    list_plan(jobs, schedule.missing(jobs), threads);
    if (schedule.is_sequential() && !schedule.missing(jobs).empty()) {
      std::cerr << fmt::format(
          "That is up to the next look. The results decide how many follow, up to {} in all.\n",
          counted(jobs_of(plans).size(), "run"));
    }
    return Exit::success;
  }
  if (std::ranges::any_of(plans, &Study::is_sequential, &Plan::study))
    std::cerr << "Running until decided; more runs may follow each look at the results.\n";
  std::optional<ProgressDisplay> display;
  return show(run_studies(plans, study_options(folder, arguments, display)), folder);
}

Exit show(const StudyOutcome& outcome, const fs::path& folder) {
  if (!outcome.results) {
    std::cerr << fmt::format("Interrupted, with {} of {} stored. Run the same command to resume.\n",
                             outcome.progress.stored, counted(outcome.progress.total, "run"));
    return Exit::interrupted;
  }
  if (outcome.awaits_merge)
    std::cerr
        << "The next look needs the other shards' runs. Merge them, and run the shards again.\n";
  if (outcome.report) show(*outcome.report, outcome.studies);
  const std::size_t failures = list_failures(*outcome.results, outcome.studies, folder, std::cerr);
  if (failures == 0) return Exit::success;
  std::cerr << counted(failures, "run") << " failed. --retry-failed does them again.\n";
  return Exit::fault;
}

void show(const Report& report, const std::vector<std::string>& studies) {
  std::cout << to_terminal(report, studies) << std::flush;
  if (!report.figure_problem.empty()) std::cerr << report.figure_problem << '\n';
  std::cerr << "Report: " << printable((report.folder / "report.html").string()) << '\n';
}

}  // namespace clrip::cli
