#include "experiments/cluster/slurm.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "clrip/error.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "system/process.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

/// The user's own defaults for these commands stay, but for those that would change what they mean:
/// SQUEUE_* can hide our jobs, SBATCH_ARRAY_INX would make an array of the merge job, and
/// SBATCH_WAIT would keep sbatch from returning.
ProcessResult ask(const std::vector<std::string>& command) {
  return run_process(command,
                     {.wall_seconds = 120,
                      .kept_output = std::size_t{1} << 24U,
                      .hidden_variables = {"SQUEUE_", "SBATCH_ARRAY_INX=", "SBATCH_WAIT="}});
}

/// The options stand in the script too, so that it can be read, or submitted by hand.
std::string preamble(const std::vector<std::string>& options) {
  std::string text = "#!/bin/sh\n";
  for (const std::string& option : options) text += "#SBATCH " + option + '\n';
  return text + shell_command({"cd", fs::current_path()}) + " || exit\n";
}

/// The number after `key` in Slurm's settings, as in "MaxArraySize = 1001" or
/// "a=1,max_array_tasks=9".
std::optional<std::size_t> setting_in(const std::string& settings, const std::string& key) {
  const std::size_t start = settings.find(key);
  if (start == std::string::npos) return std::nullopt;
  const std::size_t value = settings.find('=', start) + 1;
  const auto number =
      parse_number(settings.substr(value, settings.find_first_of(",\n", value) - value));
  return number && *number >= 0 ? std::optional(static_cast<std::size_t>(*number)) : std::nullopt;
}

/// Such as "1-3,7".
std::string ranges_of(const std::vector<std::size_t>& tasks) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < tasks.size(); first = ++last) {
    while (last + 1 < tasks.size() && tasks[last + 1] == tasks[last] + 1) ++last;
    ranges.push_back(first == last ? std::to_string(tasks[first])
                                   : fmt::format("{}-{}", tasks[first], tasks[last]));
  }
  return join(ranges, ",");
}

fs::path job_list(const fs::path& folder) {
  return folder / "slurm" / "jobs";
}

}  // namespace

std::optional<std::size_t> highest_array_index() {
  const std::string settings = lowercase(ask({"scontrol", "show", "config"}).output);
  const std::optional<std::size_t> size = setting_in(settings, "maxarraysize");
  if (!size) return std::nullopt;
  // MaxArraySize counts index 0, which shards do not use. max_array_tasks counts the tasks.
  return std::min(std::max<std::size_t>(*size, 1) - 1,
                  setting_in(settings, "max_array_tasks").value_or(*size));
}

SlurmSubmission::SlurmSubmission(SlurmOptions options, const fs::path& folder,
                                 std::vector<std::string> run_command,
                                 std::vector<std::size_t> tasks)
    : options_(std::move(options)),
      folder_(fs::absolute(folder)),
      run_command_(std::move(run_command)),
      tasks_(std::move(tasks)) {}

std::vector<std::string> SlurmSubmission::with_shared_options(std::vector<std::string> own) const {
  for (const auto& [name, value] : {std::pair("partition", options_.partition),
                                    {"account", options_.account},
                                    {"time", options_.time},
                                    {"mem", options_.memory}}) {
    if (!value.empty()) own.push_back(fmt::format("--{}={}", name, value));
  }
  return own;
}

std::vector<std::string> SlurmSubmission::array_options() const {
  const std::string throttle = options_.at_once == 0 ? "" : '%' + std::to_string(options_.at_once);
  return with_shared_options({"--job-name=clrip", "--array=" + ranges_of(tasks_) + throttle,
                              fmt::format("--cpus-per-task={}", options_.cpus)});
}

std::vector<std::string> SlurmSubmission::merge_options() const {
  return with_shared_options({"--job-name=clrip-merge"});
}

std::string SlurmSubmission::array_script() const {
  return preamble(array_options()) +
         fmt::format("exec {} --threads {} --shard \"$SLURM_ARRAY_TASK_ID/{}\"\n",
                     shell_command(run_command_), options_.cpus, options_.shards);
}

std::string SlurmSubmission::merge_script() const {
  const std::string& program = run_command_.front();
  return preamble(merge_options()) +
         fmt::format("{}\nmerged=$?\n{} && exit $merged\n",
                     shell_command({program, "merge", folder_, "--out", folder_}),
                     shell_command({program, "report", folder_}));
}

std::string SlurmSubmission::send(const char* name, const char* log, const std::string& script,
                                  const std::vector<std::string>& flags) const {
  const fs::path file = folder_ / "slurm" / name;
  write_atomically(file, script);
  // Slurm expands % in the whole path of a log, and treats a backslash in it specially too.
  const std::string logs = replace_all(file.parent_path().string(), "%", "%%");
  if (logs.find('\\') != std::string::npos)
    throw InputError("Slurm cannot write logs in a folder whose path has a backslash");
  std::vector<std::string> command = {"sbatch", "--parsable", "--output=" + logs + '/' + log};
  // Variables such as SBATCH_PARTITION override a script's options, but not the command line's.
  command.insert(command.end(), flags.begin(), flags.end());
  command.push_back(file);
  const ProcessResult result = ask(command);
  if (result.end == ProcessResult::End::not_started)
    throw InputError("there is no sbatch here; run this on a login node of the cluster");
  // Warnings may come first, and the name of a cluster may follow the id.
  std::string id = split(split(trim(result.output), '\n').back(), ';').front();
  if (!result.succeeded() || !parse_number(id))
    throw InputError("Slurm refused " + file.string() + ":\n" + std::string(trim(result.output)));
  return id;
}

std::pair<std::string, std::string> SlurmSubmission::submit() const {
  const std::string array = send("array.sh", "task-%A-%a.log", array_script(), array_options());
  try {
    write_atomically(job_list(folder_), array + '\n');
    // afterany, so that what did finish is merged and reported even where a task did not.
    std::vector<std::string> flags = merge_options();
    flags.push_back("--dependency=afterany:" + array);
    const std::string merge = send("merge.sh", "merge-%j.log", merge_script(), flags);
    write_atomically(job_list(folder_), array + '\n' + merge + '\n');
    return {array, merge};
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{0}\nArray job {1} was accepted and will run. Once it has ended, submit again "
                    "to merge its "
                    "runs and write the report; or cancel it with: scancel {1}",
                    error.what(), array));
  }
}

std::vector<std::string> active_jobs(const fs::path& folder) {
  if (!fs::exists(job_list(folder)) || !find_program("squeue")) return {};
  std::vector<std::string> ids = split(trim(read_text(job_list(folder))), '\n');
  std::erase_if(ids, [](const std::string& id) {
    if (!parse_number(id)) return true;
    // --all includes hidden partitions. Asking for a job that Slurm has forgotten is an error.
    const ProcessResult queue =
        ask({"squeue", "--noheader", "--all", "--jobs=" + id, "--format=%F"});
    if (queue.output.find("Invalid job id") != std::string::npos) return true;
    if (!queue.succeeded()) throw InputError("squeue failed: " + printable(trim(queue.output)));
    return std::ranges::count(split(queue.output, '\n'), id) == 0;
  });
  return ids;
}

}  // namespace clrip
