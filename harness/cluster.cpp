#include "harness/cluster.hpp"

#include <cstdlib>

#include "experiments/spec/revisions.hpp"
#include "experiments/store/schema.hpp"
#include "system/archive.hpp"

namespace clrip {
namespace {

void prepare_folder(const Plan& plan, const std::filesystem::path& folder) {
  std::vector<SlurmJob> active = active_jobs(folder);
  // A merge job submits the next stage while it is in the queue itself.
  if (const char* own = std::getenv("SLURM_JOB_ID"))
    std::erase_if(active, [&](const SlurmJob& job) { return job.id == own; });
  if (!active.empty()) {
    Location(folder.string())
        .fail("its jobs are still in the queue; wait for them, or run: " + cancel_command(active));
  }
  // A task reads only its own shard and the main store, so earlier shards must be in that.
  StoreWriter store(folder / store_file_name);
  store.merge(store_files_in(folder));
  store_plan(plan, store);
}

std::vector<std::string> task_command(const Study& study, const ClusterOptions& options) {
  std::vector<std::string> command = {own_program(), study.command == "tune" ? "tune" : "run",
                                      study.spec_file, "--out", options.folder};
  for (const std::string& change : study.overrides)
    command.insert(command.end(), {"--set", change});
  if (options.retry_failed) command.emplace_back("--retry-failed");
  if (options.pins) command.emplace_back("--pin");
  return command;
}

/// What a merge job runs, in place of the report, to go on with the next stage.
std::vector<std::string> next_stage_command(const Study& study, ClusterOptions options,
                                            std::size_t stored) {
  options.retry_failed = false;
  std::vector<std::string> command = task_command(study, options);
  command[1] = "submit";
  std::ranges::copy(options.flags, std::back_inserter(command));
  command.insert(command.end(), {"--if-more-than", std::to_string(stored)});
  return command;
}

std::set<std::string> solver_files_of(const Plan& plan, Revisions revisions) {
  std::set<std::string> paths;
  for (std::size_t i = 0; i < plan.solvers.size(); ++i) {
    const Solver& solver = plan.solvers[i];
    if (!solver.has_users_code()) continue;
    for (const std::vector<LoadedFile>& files :
         {solver.files(), solver.named_files(),
          revisions.late_files(plan.study.setups[i], solver.folder)}) {
      for (const LoadedFile& file : files) {
        if (std::filesystem::exists(file.path)) paths.insert(file.path);
      }
    }
  }
  return paths;
}

ClusterWork prepare(Course& course, ClusterOptions options) {
  const Plan& plan = course.plans().front();
  std::size_t& shards = options.slurm.shards;
  ClusterWork work{plan.study.name};
  shards = std::clamp<std::size_t>(
      course.jobs().size() + course.ahead(shards * options.slurm.cpus).size(), 1, shards);
  if (const std::optional<std::size_t> limit = highest_array_index(); limit && *limit < shards) {
    if (*limit == 0) throw InputError("this cluster does not allow job arrays");
    work.most_shards = shards = *limit;
  }
  check_cores(course.jobs(), options.slurm.cpus, "--cpus");
  if (!options.is_dry_run) prepare_folder(plan, options.folder);

  std::size_t index = 0;
  for (const std::vector<Job>& part : course.parts(shards, options.slurm.cpus)) {
    const std::size_t own = course.missing(part).size();
    ++index;
    if (own > 0) work.tasks.push_back(index);
    work.planned += part.size();
    work.missing += own;
  }
  if (work.tasks.empty()) return work;
  const std::size_t stored = course.stored_count();
  if (options.if_more_than && stored <= *options.if_more_than)
    throw InputError(
        "the last jobs stored no run, so no more are submitted; see their logs, and submit again");
  work.submission.emplace(options.slurm, options.folder, task_command(plan.study, options),
                          work.tasks,
                          course.is_sequential() ? next_stage_command(plan.study, options, stored)
                                                 : std::vector<std::string>());
  if (std::ranges::any_of(plan.solvers, &Solver::has_users_code))
    work.submission->carry_solvers(
        solver_files_of(plan, Revisions(store_files_in(options.folder))));
  return work;
}

}  // namespace

ClusterWork prepare_for_cluster(const Plan& plan, ClusterOptions options) {
  Schedule schedule({&plan, 1}, store_files_in(options.folder), options.retry_failed);
  return prepare(schedule, std::move(options));
}

ClusterWork prepare_for_cluster(TuningSpec& spec, const ClusterOptions& options) {
  Tuner tuner(spec, store_files_in(options.folder), options.retry_failed);
  ClusterWork work = prepare(tuner, options);
  const std::optional<TuningResult> race = tuner.result();
  if (!race || options.is_dry_run) return work;
  const std::optional<Plan> test = test_after(*race, spec, options.folder);
  return test ? prepare_for_cluster(*test, options) : work;
}

}  // namespace clrip
