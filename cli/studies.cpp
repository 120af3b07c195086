#include "cli/studies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <mutex>

#include "cli/failures.hpp"
#include "cli/instance_options.hpp"
#include "cli/interruptions.hpp"
#include "cli/progress_display.hpp"
#include "engine/support/text.hpp"
#include "experiments/cluster/shards.hpp"
#include "experiments/store/schema.hpp"
#include "system/cores.hpp"

namespace clrip::cli {
namespace {

namespace fs = std::filesystem;

/// Where the runs go: the folder's main store, or with `--shard` a file of its own.
struct Target {
  fs::path folder;
  std::optional<Shard> shard;

  [[nodiscard]] fs::path file() const {
    return folder / (shard ? shard->file_name() : store_file_name);
  }

  /// A shard leaves its siblings alone, since other machines are writing them.
  [[nodiscard]] std::vector<fs::path> readable_files(bool with_main_store = true) const {
    std::vector<fs::path> files = store_files_in(folder);
    std::erase_if(files, [&](const fs::path& other) {
      const bool is_own = other == file() || other == holding_file_of(file());
      return shard && !is_own && !(with_main_store && other.filename() == store_file_name);
    });
    return files;
  }

  [[nodiscard]] std::vector<Job> missing(std::vector<Job> jobs, const Arguments& arguments) const {
    return missing_jobs(std::move(jobs), stored_outcomes(readable_files()),
                        arguments.has("--retry-failed"));
  }
};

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

Progress run_missing(const std::vector<Plan>& plans, std::vector<Job> jobs, const Target& target,
                     const Arguments& arguments) {
  RunOptions options = run_options(arguments);
  StoreWriter store(target.file());
  const std::size_t planned = jobs.size();
  jobs = target.missing(std::move(jobs), arguments);
  for (const Plan& plan : plans) store_plan(plan, store);
  std::cerr << summary(planned, jobs.size()) << " on " << counted(options.threads, "thread")
            << '\n';
  ProgressDisplay display;
  options.on_progress = [&](const Progress& progress) { display.show(progress); };
  return run_jobs(jobs, store, options);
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
       {"--dry-run", "", "List the runs and estimate their time, and do and write nothing"},
       {"--retry-failed", "", "Do the failed runs again too"}});
  return own;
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

std::vector<Plan> make_plans(std::vector<SpecFile> specs, const Arguments& arguments) {
  std::vector<Plan> plans;
  std::set<std::string> told;
  for (SpecFile& spec : specs) {
    std::ranges::copy(arguments.all("--set"), std::back_inserter(spec.overrides));
    Plan plan = make_plan(spec);
    for (const Plan& other : plans) {
      if (other.study.name != plan.study.name) continue;
      Location(spec.path.string())
          .fail(fmt::format("the name {} is taken by {}", in_quotes(plan.study.name),
                            other.study.spec_file));
    }
    // A study may have hundreds of benchmark files, of which there is nothing to say.
    for (const InstanceSource& source : plan.sources) {
      if (source.reading.has_tables || !source.reading.warnings.empty()) tell(source.reading, told);
    }
    for (const std::string& warning : undecidable_claims(plan.study))
      std::cerr << wrapped("Warning: " + spec.path.string() + ": " + warning, "  ") << '\n';
    plans.push_back(std::move(plan));
  }
  return plans;
}

Exit run_studies(const std::vector<Plan>& plans, const fs::path& folder,
                 const Arguments& arguments) {
  std::vector<Job> jobs = jobs_of(plans);
  Target target{folder, std::nullopt};
  if (arguments.has("--shard")) {
    const Shard shard = target.shard.emplace(Shard::parse(arguments.node("--shard")));
    jobs = split_jobs(jobs, shard.count)[shard.index - 1];
  }
  if (arguments.has("--dry-run")) {
    list_plan(jobs, target.missing(jobs, arguments),
              arguments.whole("--threads", default_thread_count(), 1, 4096));
    return Exit::success;
  }
  const Progress progress = run_missing(plans, std::move(jobs), target, arguments);
  end_on_interruption(true);
  if (was_interrupted()) {
    std::cerr << fmt::format("Interrupted, with {} of {} stored. Run the same command to resume.\n",
                             progress.stored, counted(progress.total, "run"));
    return Exit::interrupted;
  }

  if (progress.total > 0) {
    std::cerr << fmt::format("Did {} in {}\n", counted(progress.stored, "run"),
                             duration_text(progress.seconds));
  }
  const Results results =
      target.shard ? Results(target.readable_files(false)) : Results::of_folder(folder);
  std::vector<std::string> names;
  names.reserve(plans.size());
  for (const Plan& plan : plans) names.push_back(plan.study.name);
  if (!target.shard) report(results, folder, names);
  const std::size_t failures = list_failures(results, names, folder, std::cerr);
  if (failures == 0) return Exit::success;
  std::cerr << counted(failures, "run") << " failed. --retry-failed does them again.\n";
  return Exit::fault;
}

void report(const Results& results, const fs::path& folder, const std::vector<std::string>& shown,
            const VersionReport* comparison) {
  const Report written = write_report(results, folder, comparison);
  std::cout << to_terminal(written, shown) << std::flush;
  if (!written.figure_problem.empty()) std::cerr << written.figure_problem << '\n';
  std::cerr << "Report: " << printable((folder / "report.html").string()) << '\n';
}

}  // namespace clrip::cli
