#include "experiments/cluster/slurm.hpp"

#include <fmt/format.h>
#include <unistd.h>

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

/// Lines that set the variables as they are here, since a site may keep them from a job. Each of
/// the `prefixes` is the start of a name, or a whole name and "=".
std::string exports_of(const std::vector<std::string>& prefixes) {
  std::set<std::string> lines;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view variable = *entry;
    if (std::ranges::any_of(prefixes,
                            [&](const std::string& one) { return variable.starts_with(one); }))
      lines.insert("export " + shell_command({*entry}) + '\n');
  }
  return join(std::vector(lines.begin(), lines.end()), "");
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

std::optional<std::size_t> highest_array_index_on(const std::string& cluster) {
  std::vector<std::string> command = {"scontrol", "show", "config"};
  if (!cluster.empty()) command.insert(command.begin() + 1, "--clusters=" + cluster);
  const std::string settings = lowercase(ask(command).output);
  const std::optional<std::size_t> size = setting_in(settings, "maxarraysize");
  if (!size) return std::nullopt;
  // MaxArraySize counts index 0, which shards do not use. max_array_tasks counts the tasks.
  return std::min(std::max<std::size_t>(*size, 1) - 1,
                  setting_in(settings, "max_array_tasks").value_or(*size));
}

bool is_in_queue(const SlurmJob& job) {
  // --all includes hidden partitions. Asking for a job that Slurm has forgotten is an error.
  const ProcessResult queue =
      ask(job.on_its_cluster({"squeue", "--noheader", "--all", "--jobs=" + job.id, "--format=%F"}));
  if (queue.output.find("Invalid job id") != std::string::npos) return false;
  if (!queue.succeeded()) throw InputError("squeue failed: " + printable(trim(queue.output)));
  return std::ranges::count(split(queue.output, '\n'), job.id) > 0;
}

}  // namespace

std::optional<SlurmJob> SlurmJob::parse(std::string_view line) {
  const std::vector<std::string> parts = split(trim(line), ';');
  if (parts.size() > 2 || !parse_number(parts[0])) return std::nullopt;
  return SlurmJob{parts[0], parts.size() == 2 ? parts[1] : ""};
}

std::string SlurmJob::line() const {
  return id + (cluster.empty() ? "" : ';' + cluster) + '\n';
}

std::string SlurmJob::describe() const {
  return id + (cluster.empty() ? "" : " on " + printable(cluster));
}

std::vector<std::string> SlurmJob::on_its_cluster(std::vector<std::string> words) const {
  if (!cluster.empty()) words.push_back("--clusters=" + cluster);
  return words;
}

std::string cancel_command(const std::vector<SlurmJob>& jobs) {
  std::vector<std::string> words = jobs.front().on_its_cluster({"scancel"});
  for (const SlurmJob& job : jobs) words.push_back(job.id);
  return printable(shell_command(words));
}

std::optional<std::size_t> highest_array_index() {
  // scontrol does not read sbatch's variable, and takes one cluster at a time.
  const char* chosen = std::getenv("SBATCH_CLUSTERS");
  std::optional<std::size_t> least;
  for (const std::string& cluster : split(chosen == nullptr ? "" : chosen, ',')) {
    if (const auto highest = highest_array_index_on(cluster == "all" ? "" : cluster))
      least = std::min(*highest, least.value_or(*highest));
  }
  return least;
}

SlurmSubmission::SlurmSubmission(SlurmOptions options, const fs::path& folder,
                                 std::vector<std::string> run_command,
                                 std::vector<std::size_t> tasks,
                                 std::vector<std::string> next_command)
    : options_(std::move(options)),
      folder_(fs::absolute(folder)),
      run_command_(std::move(run_command)),
      tasks_(std::move(tasks)),
      next_command_(std::move(next_command)) {
  if (next_command_.empty()) next_command_ = {run_command_.front(), "report", folder_};
}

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

/// The options stand in the script too, so that it can be read, or submitted by hand.
std::string SlurmSubmission::preamble(const std::vector<std::string>& options) const {
  std::string text = "#!/bin/sh\n";
  for (const std::string& option : options) text += "#SBATCH " + option + '\n';
  text += exports_of({"CLRIP_"});
  if (solver_files_) text += exports_of({"PATH=", "PYTHONPATH=", "LD_LIBRARY_PATH="});
  return text + shell_command({"cd", fs::current_path()}) + " || exit\n";
}

std::string SlurmSubmission::array_script() const {
  std::string check;
  if (solver_files_ && !solver_files_->empty()) {
    check = fmt::format(
        "for file in {}; do\n  [ -e \"$file\" ] && continue\n  echo \"clrip: a solver needs $file, "
        "which $(uname -n) lacks; put it where all nodes see it, and submit again\" >&2\n  exit "
        "2\ndone\n",
        shell_command({solver_files_->begin(), solver_files_->end()}));
  }
  return preamble(array_options()) + check +
         fmt::format("exec {} --threads {} --shard \"$SLURM_ARRAY_TASK_ID/{}\"\n",
                     shell_command(run_command_), options_.cpus, options_.shards);
}

std::string SlurmSubmission::merge_script() const {
  const std::string& program = run_command_.front();
  // It may submit the next stage, which must get the same nodes and quality of service.
  return preamble(merge_options()) + exports_of({"SBATCH_"}) +
         fmt::format("{}\nmerged=$?\n{} && exit $merged\n",
                     shell_command({program, "merge", folder_, "--out", folder_}),
                     shell_command(next_command_));
}

SlurmJob SlurmSubmission::send(const char* name, const char* log, const std::string& script,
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
  // Warnings may stand on other lines.
  std::optional<SlurmJob> job;
  for (const std::string& line : split(result.output, '\n')) {
    if (auto named = SlurmJob::parse(line)) job = std::move(named);
  }
  if (!result.succeeded() || !job)
    throw InputError("Slurm refused " + file.string() + ":\n" + std::string(trim(result.output)));
  return *job;
}

std::pair<SlurmJob, SlurmJob> SlurmSubmission::submit() const {
  const SlurmJob array = send("array.sh", "task-%A-%a.log", array_script(), array_options());
  try {
    write_atomically(job_list(folder_), array.line());
    // Given several clusters, sbatch might send the merge to one that does not know the array.
    std::vector<std::string> flags = array.on_its_cluster(merge_options());
    // afterany, so that what did finish is merged and reported even where a task did not.
    flags.push_back("--dependency=afterany:" + array.id);
    const SlurmJob merge = send("merge.sh", "merge-%j.log", merge_script(), flags);
    write_atomically(job_list(folder_), array.line() + merge.line());
    return {array, merge};
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}\nArray job {} was accepted and will run. Once it has ended, submit again "
                    "to merge its runs and write the report; or cancel it with: {}",
                    error.what(), array.describe(), cancel_command({array})));
  }
}

std::vector<SlurmJob> active_jobs(const fs::path& folder) {
  if (!fs::exists(job_list(folder)) || !find_program("squeue")) return {};
  std::vector<SlurmJob> jobs;
  for (const std::string& line : split(read_text(job_list(folder)), '\n')) {
    const std::optional<SlurmJob> job = SlurmJob::parse(line);
    if (job && is_in_queue(*job)) jobs.push_back(*job);
  }
  return jobs;
}

}  // namespace clrip
