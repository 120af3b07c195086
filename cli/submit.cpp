#include <fmt/format.h>

#include <iostream>

#include "cli/plugin_option.hpp"
#include "cli/studies.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "harness/cluster.hpp"

namespace clrip::cli {
namespace {

namespace fs = std::filesystem;

ClusterOptions options_for(const SlurmOptions& slurm, const Arguments& arguments) {
  ClusterOptions options{arguments.text("--out"), slurm, arguments.has("--retry-failed"),
                         arguments.has("--pin"), arguments.has("--dry-run")};
  for (const std::string& key : SlurmOptions::keys()) {
    const std::string flag = "--" + replace_all(key, "_", "-");
    if (!arguments.has(flag)) continue;
    options.slurm.set(arguments.node(flag, key));
    options.flags.push_back(flag + '=' + arguments.text(flag));
  }
  if (arguments.has("--if-more-than")) options.if_more_than = arguments.whole("--if-more-than", 0);
  return options;
}

ClusterWork work_for(const SpecFile& file, const Arguments& arguments) {
  const SpecFile changed = as_changed(file, arguments);
  if (read_spec(changed).document.find("tune") != nullptr) {
    TuningSpec spec(changed);
    return prepare_for_cluster(spec, options_for(spec.training_plan().slurm, arguments));
  }
  const std::vector<Plan> plans = make_plans({file}, arguments);
  return prepare_for_cluster(plans.front(), options_for(plans.front().slurm, arguments));
}

Exit submit(const Arguments& arguments) {
  const std::string spec = arguments.text("SPEC");
  const fs::path folder = arguments.text("--out");
  const bool is_dry = arguments.has("--dry-run");
  const ClusterWork work = work_for({spec, read_text(spec)}, arguments);
  if (work.most_shards)
    std::cerr << "The cluster's array limit allows " << counted(*work.most_shards, "shard")
              << ".\n";
  std::cerr << fmt::format("{}: {} already stored, {} to do in {}\n", counted(work.planned, "run"),
                           work.planned - work.missing, work.missing,
                           counted(work.tasks.size(), "task"));
  if (!work.submission) {
    // The merge job that would have written the report may never have run.
    if (!is_dry) show(report_on(folder, folder).report.value(), {work.study});
    return Exit::success;
  }
  const SlurmSubmission& submission = *work.submission;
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
          "Send what is missing of a study or a tuning to Slurm, as a job array",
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
           plugin_option(),
           {"--pin", "",
            "Keep each run on physical cores of its own; a task must then get whole cores"},
           {"--retry-failed", "", "Do the failed runs again too"},
           {"--if-more-than", "N",
            "Submit only if more of the runs than this are stored; merge jobs use it"},
           {"--dry-run", "", "Print the job scripts, and submit and write nothing"}},
          submit};
}

}  // namespace clrip::cli
