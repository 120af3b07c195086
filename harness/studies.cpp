#include "harness/studies.hpp"

#include <fmt/format.h>

#include "engine/support/text.hpp"
#include "experiments/store/schema.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

/// Where the runs go: the folder's main store, or a shard's file of its own.
fs::path store_file_of(const StudyOptions& options) {
  return options.folder / (options.shard ? options.shard->file_name() : store_file_name);
}

/// A shard leaves its siblings alone, since other machines are writing them.
std::vector<fs::path> readable_files(const StudyOptions& options) {
  const fs::path own = store_file_of(options);
  std::vector<fs::path> files = store_files_in(options.folder);
  std::erase_if(files, [&](const fs::path& other) {
    return options.shard && other != own && other != holding_file_of(own) &&
           other.filename() != store_file_name;
  });
  return files;
}

}  // namespace

std::vector<Plan> plan_studies(std::span<const SpecFile> specs) {
  std::vector<Plan> plans;
  for (const SpecFile& spec : specs) {
    Plan plan = make_plan(spec);
    for (const Plan& other : plans) {
      if (other.study.name != plan.study.name) continue;
      Location(spec.path.string())
          .fail(fmt::format("the name {} is taken by {}", in_quotes(plan.study.name),
                            other.study.spec_file));
    }
    plans.push_back(std::move(plan));
  }
  return plans;
}

std::vector<std::string> warnings_on(const Plan& plan) {
  std::vector<std::string> warnings;
  for (const InstanceSource& source : plan.sources) {
    for (const std::string& warning : source.reading.warnings) {
      if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
    }
  }
  for (const std::string& warning : undecidable_claims(plan.study))
    warnings.push_back(plan.study.spec_file + ": " + warning);
  return warnings;
}

Workload workload_of(std::span<const Plan> plans, const StudyOptions& options) {
  Workload workload{jobs_of(plans), {}};
  if (const std::optional<Shard>& shard = options.shard)
    workload.jobs = split_jobs(workload.jobs, shard->count)[shard->index - 1];
  workload.missing = missing_jobs(workload.jobs, stored_outcomes(readable_files(options)),
                                  options.run.retry_failed);
  return workload;
}

StudyOutcome run_studies(std::span<const Plan> plans, const StudyOptions& options) {
  StudyOutcome outcome;
  for (const Plan& plan : plans) outcome.studies.push_back(plan.study.name);
  {
    // The writer's lock comes first, so that nobody else does the runs that we find missing.
    StoreWriter store(store_file_of(options));
    const Workload workload = workload_of(plans, options);
    for (const Plan& plan : plans) store_plan(plan, store);
    if (options.on_start) options.on_start(workload.jobs.size(), workload.missing.size());
    outcome.progress = run_jobs(workload.missing, store, options.run);
  }
  if (options.on_runs_done) options.on_runs_done(outcome.progress);
  if (options.run.interrupt != nullptr && *options.run.interrupt) return outcome;
  if (options.shard) {
    std::vector<fs::path> files = readable_files(options);
    std::erase(files, options.folder / store_file_name);
    outcome.results.emplace(files);
  } else {
    outcome.report =
        write_report(outcome.results.emplace(Results::of_folder(options.folder)), options.folder);
  }
  return outcome;
}

StudyOutcome report_on(const fs::path& folder, const fs::path& out) {
  StudyOutcome outcome;
  const Results& results = outcome.results.emplace(Results::of_folder(folder));
  outcome.studies = results.names_as_run();
  outcome.report = write_report(results, out);
  return outcome;
}

}  // namespace clrip
