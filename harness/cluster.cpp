#include "harness/cluster.hpp"

#include "experiments/store/schema.hpp"
#include "system/archive.hpp"

namespace clrip {
namespace {

void prepare_folder(const Plan& plan, const std::filesystem::path& folder) {
  if (const std::vector<SlurmJob> active = active_jobs(folder); !active.empty()) {
    Location(folder.string())
        .fail("its jobs are still in the queue; wait for them, or run: " + cancel_command(active));
  }
  // A task reads only its own shard and the main store, so earlier shards must be in that.
  StoreWriter store(folder / store_file_name);
  store.merge(store_files_in(folder));
  store_plan(plan, store);
}

std::vector<std::string> task_command(const Study& study, const ClusterOptions& options) {
  std::vector<std::string> command = {own_program(), "run", study.spec_file, "--out",
                                      options.folder};
  for (const std::string& change : study.overrides)
    command.insert(command.end(), {"--set", change});
  if (options.retry_failed) command.emplace_back("--retry-failed");
  if (options.pins) command.emplace_back("--pin");
  return command;
}

}  // namespace

ClusterWork prepare_for_cluster(const Plan& plan, ClusterOptions options) {
  const std::vector<Job> jobs = jobs_of({&plan, 1});
  ClusterWork work{jobs.size()};
  std::size_t& shards = options.slurm.shards;
  shards = std::min(shards, jobs.size());
  if (const std::optional<std::size_t> limit = highest_array_index(); limit && *limit < shards) {
    if (*limit == 0) throw InputError("this cluster does not allow job arrays");
    work.most_shards = shards = *limit;
  }
  check_cores(jobs, options.slurm.cpus, "--cpus");
  if (!options.is_dry_run) prepare_folder(plan, options.folder);

  const std::map<Digest, bool> stored = stored_outcomes(store_files_in(options.folder));
  std::size_t index = 0;
  for (const std::vector<Job>& part : split_jobs(jobs, shards)) {
    const std::size_t own = missing_jobs(part, stored, options.retry_failed).size();
    ++index;
    if (own > 0) work.tasks.push_back(index);
    work.missing += own;
  }
  if (!work.tasks.empty())
    work.submission.emplace(options.slurm, options.folder, task_command(plan.study, options),
                            work.tasks);
  return work;
}

}  // namespace clrip
