#include "harness/studies.hpp"

#include <fmt/format.h>

#include "analysis/inference/standings.hpp"
#include "engine/support/text.hpp"
#include "experiments/store/schema.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

/// The standings of more studies would bury the progress.
constexpr std::size_t most_studies_followed = 3;

/// Adds an ordinary study's standings to its progress, from the store. That takes time from the
/// runs, so it is done rarely, and never for a study that is too large.
std::function<void(const Progress&)> with_standings(std::span<const Plan> plans,
                                                    const StudyOptions& options) {
  static constexpr double least_gap = 4;
  constexpr double share_for_standings = 0.01;
  constexpr std::size_t most_runs = 50'000;
  return [plans, &options, next = least_gap, text = std::string()](Progress progress) mutable {
    if (progress.seconds >= next && progress.total <= most_runs &&
        progress.stored < progress.total) {
      const Stop clock;
      const Results results = Results::of_folder(options.folder);
      std::vector<std::string> parts;
      for (const Plan& plan : plans) {
        const Observations observations(plan.study, results, Observations::EqualTimes::skipped);
        const std::string own =
            observations.tally().missing == 0 ? "" : standings_of(observations).text();
        if (!own.empty()) parts.push_back((plans.size() > 1 ? plan.study.name + ": " : "") + own);
      }
      text = join(parts, " ");
      next = progress.seconds + std::max(least_gap, clock.elapsed() / share_for_standings);
    }
    progress.standings = text;
    options.run.on_progress(progress);
  };
}

}  // namespace

fs::path StudyOptions::store_file() const {
  return folder / (shard ? shard->file_name() : store_file_name);
}

std::vector<fs::path> StudyOptions::readable_files() const {
  const fs::path own = store_file();
  std::vector<fs::path> files = store_files_in(folder);
  std::erase_if(files, [&](const fs::path& other) {
    return shard && other != own && other != holding_file_of(own) &&
           other.filename() != store_file_name;
  });
  return files;
}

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

Schedule schedule_of(std::span<const Plan> plans, const StudyOptions& options) {
  return {plans, options.readable_files(), options.run.retry_failed};
}

std::vector<Job> own_jobs(const Schedule& schedule, const StudyOptions& options) {
  const std::optional<Shard>& shard = options.shard;
  return shard ? schedule.parts(shard->count, options.run.threads)[shard->index - 1]
               : schedule.jobs();
}

StudyOutcome run_studies(std::span<const Plan> plans, const StudyOptions& options) {
  StudyOutcome outcome;
  for (const Plan& plan : plans) outcome.studies.push_back(plan.study.name);
  {
    // The writer's lock comes first, so that nobody else does the runs that we find missing.
    StoreWriter store(options.store_file());
    Schedule schedule = schedule_of(plans, options);
    RunOptions run = options.run;
    if (run.on_progress && !schedule.is_sequential() && !options.shard &&
        plans.size() <= most_studies_followed)
      run.on_progress = with_standings(plans, options);
    outcome.progress = follow(schedule, store, run, options.shard, [&] {
      const std::vector<Job> jobs = own_jobs(schedule, options);
      if (options.on_start) options.on_start(jobs.size(), schedule.missing(jobs).size());
    });
    outcome.awaits_merge =
        options.shard && schedule.is_sequential() && !schedule.missing(schedule.jobs()).empty();
  }
  options.run.workers->end_idle(true);
  if (options.on_runs_done) options.on_runs_done(outcome.progress);
  if (options.run.is_interrupted()) return outcome;
  if (options.shard) {
    std::vector<fs::path> files = options.readable_files();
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
