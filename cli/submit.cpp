#include <fmt/format.h>

#include <iostream>

#include "cli/studies.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/cluster/shards.hpp"
#include "experiments/cluster/slurm.hpp"
#include "experiments/store/schema.hpp"
#include "experiments/store/store_writer.hpp"
#include "system/archive.hpp"

namespace clrip::cli {
namespace {

namespace fs = std::filesystem;

SlurmOptions options_for(const Plan& plan, std::size_t runs, const Arguments& arguments) {
  SlurmOptions options = plan.slurm;
  for (const std::string& key : SlurmOptions::keys()) {
    const std::string flag = "--" + replace_all(key, "_", "-");
    if (arguments.has(flag)) options.set(arguments.node(flag, key));
  }
  options.shards = std::min(options.shards, runs);
  if (const std::optional<std::size_t> limit = highest_array_index();
      limit && *limit < options.shards) {
    if (*limit == 0) throw InputError("this cluster does not allow job arrays");
    std::cerr << "The cluster's array limit allows " << counted(*limit, "shard") << ".\n";
    options.shards = *limit;
  }
  return options;
}

Exit submit(const Arguments& arguments) {
  const std::string spec = arguments.text("SPEC");
  const fs::path folder = arguments.text("--out");
  const std::vector<Plan> plans = make_plans({{spec, read_text(spec)}}, arguments);
  const std::vector<Job> jobs = jobs_of(plans);
  const SlurmOptions options = options_for(plans.front(), jobs.size(), arguments);
  check_cores(jobs, options.cpus, "--cpus");
  const bool is_dry = arguments.has("--dry-run");
  if (!is_dry) {
    if (const std::vector<SlurmJob> active = active_jobs(folder); !active.empty()) {
      Location(folder.string())
          .fail("its jobs are still in the queue; wait for them, or run: " +
                cancel_command(active));
    }
    // A task reads only its own shard and the main store, so earlier shards must be in that.
    StoreWriter store(folder / store_file_name);
    store.merge(store_files_in(folder));
    store_plan(plans.front(), store);
  }

  const std::map<Digest, bool> stored = stored_outcomes(store_files_in(folder));
  std::vector<std::size_t> tasks;
  std::size_t missing = 0;
  std::size_t index = 0;
  for (const std::vector<Job>& part : split_jobs(jobs, options.shards)) {
    const std::size_t own = missing_jobs(part, stored, arguments.has("--retry-failed")).size();
    ++index;
    if (own > 0) tasks.push_back(index);
    missing += own;
  }
  std::cerr << fmt::format("{}: {} already stored, {} to do in {}\n", counted(jobs.size(), "run"),
                           jobs.size() - missing, missing, counted(tasks.size(), "task"));
  if (tasks.empty()) {
    // The merge job that would have written the report may never have run.
    if (!is_dry) report(Results::of_folder(folder), folder, {plans.front().study.name});
    return Exit::success;
  }

  std::vector<std::string> command = {own_program(), "run", spec, "--out", folder};
  for (const std::string& change : arguments.all("--set"))
    command.insert(command.end(), {"--set", change});
  for (const char* flag : {"--retry-failed", "--pin"}) {
    if (arguments.has(flag)) command.emplace_back(flag);
  }
  const SlurmSubmission submission(options, folder, command, tasks);
  if (is_dry) {
    std::cout << submission.array_script() << "\n# After the array:\n" << submission.merge_script();
    return Exit::success;
  }
  const auto [array, merge] = submission.submit();
  std::cout << fmt::format("Submitted array job {} and merge job {}. Logs go to {}\n",
                           array.describe(), merge.describe(),
                           printable((folder / "slurm").string()));
  return Exit::success;
}

}  // namespace

Command submit_command() {
  return {"submit",
          "Send what is missing of a study to Slurm, as a job array",
          {"clrip submit configs/grid.yaml --out results/grid --shards 50 --time 2:00:00 --cpus 4",
           "clrip submit configs/grid.yaml --out results/grid --dry-run"},
          {{"SPEC", "FILE", "The spec; its 'slurm' keys give the defaults of the flags",
            Option::Count::one},
           {"--out", "DIR", "A folder that the cluster's nodes share", Option::Count::one},
           {"--shards", "N", "Tasks in the array (default: 16)"},
           {"--at-once", "N", "The most tasks to run at a time"},
           {"--cpus", "N", "Threads of each task (default: 1)"},
           {"--time", "TIME", "Of each task, as sbatch takes it"},
           {"--memory", "SIZE", "Of each task, such as 4G"},
           {"--partition", "NAME", "The Slurm partition"},
           {"--account", "NAME", "The Slurm account"},
           {"--set", "KEY=VALUE", "Change a key of the spec; may be repeated", Option::Count::any},
           {"--pin", "",
            "Keep each run on physical cores of its own; a task must then get whole cores"},
           {"--retry-failed", "", "Do the failed runs again too"},
           {"--dry-run", "", "Print the job scripts, and submit and write nothing"}},
          submit};
}

}  // namespace clrip::cli
