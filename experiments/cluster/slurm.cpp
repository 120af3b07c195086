#include "experiments/cluster/slurm.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "clrip/error.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "system/process.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

ProcessResult ask(const std::vector<std::string>& command) {
  return run_process(command, {.wall_seconds = 120, .kept_output = std::size_t{1} << 24U});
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
  for (const std::string& line : split(ask({"scontrol", "show", "config"}).output, '\n')) {
    if (!line.starts_with("MaxArraySize")) continue;
    // The setting counts index 0, which shards do not use.
    if (const auto size = parse_number(line.substr(line.find('=') + 1)))
      return static_cast<std::size_t>(std::max(*size - 1, 0.0));
  }
  return std::nullopt;
}

SlurmSubmission::SlurmSubmission(SlurmOptions options, const fs::path& folder,
                                 std::vector<std::string> run_command,
                                 std::vector<std::size_t> tasks)
    : options_(std::move(options)),
      folder_(fs::absolute(folder)),
      run_command_(std::move(run_command)),
      tasks_(std::move(tasks)) {}

std::string SlurmSubmission::preamble(const std::vector<std::string>& own_options) const {
  std::string text = "#!/bin/sh\n";
  for (const std::string& option : own_options) text += "#SBATCH --" + option + '\n';
  for (const auto& [name, value] : {std::pair("partition", options_.partition),
                                    {"account", options_.account},
                                    {"time", options_.time},
                                    {"mem", options_.memory}}) {
    if (!value.empty()) text += fmt::format("#SBATCH --{}={}\n", name, value);
  }
  return text + shell_command({"cd", fs::current_path()}) + " || exit\n";
}

std::string SlurmSubmission::array_script() const {
  const std::string throttle = options_.at_once == 0 ? "" : '%' + std::to_string(options_.at_once);
  return preamble({"job-name=clrip", "array=" + ranges_of(tasks_) + throttle,
                   fmt::format("cpus-per-task={}", options_.cpus)}) +
         fmt::format("exec {} --threads {} --shard \"$SLURM_ARRAY_TASK_ID/{}\"\n",
                     shell_command(run_command_), options_.cpus, options_.shards);
}

std::string SlurmSubmission::merge_script() const {
  const std::string& program = run_command_.front();
  return preamble({"job-name=clrip-merge"}) +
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
  const std::string array = send("array.sh", "task-%A-%a.log", array_script(), {});
  write_atomically(job_list(folder_), array + '\n');
  // afterany, so that what did finish is merged and reported even where a task did not.
  const std::string merge =
      send("merge.sh", "merge-%j.log", merge_script(), {"--dependency=afterany:" + array});
  write_atomically(job_list(folder_), array + '\n' + merge + '\n');
  return {array, merge};
}

std::vector<std::string> active_jobs(const fs::path& folder) {
  if (!fs::exists(job_list(folder)) || !find_program("squeue")) return {};
  // Asking for the jobs by id fails once Slurm has forgotten them, so this lists ours by name.
  const ProcessResult queue =
      ask({"squeue", "--noheader", "--name=clrip,clrip-merge", "--format=%F"});
  if (!queue.succeeded()) throw InputError("squeue failed: " + printable(trim(queue.output)));
  const std::vector<std::string> queued = split(queue.output, '\n');
  std::vector<std::string> ids = split(trim(read_text(job_list(folder))), '\n');
  std::erase_if(ids, [&](const std::string& id) {
    return id.empty() || std::ranges::count(queued, id) == 0;
  });
  return ids;
}

}  // namespace clrip
