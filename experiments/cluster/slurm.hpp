#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <set>
#include "experiments/spec/slurm_options.hpp"

namespace clrip {

/// An id means a job only on its own cluster. sbatch names that where the user's settings, such as
/// SBATCH_CLUSTERS, chose one.
struct SlurmJob {
  std::string id;
  std::string cluster;  ///< Empty for the local one.

  /// From "101" or "101;east", as `sbatch --parsable` prints it; nothing for any other text.
  static std::optional<SlurmJob> parse(std::string_view line);
  [[nodiscard]] std::string line() const;
  /// Such as "101 on east".
  [[nodiscard]] std::string describe() const;
  /// The words, and then the option that aims a Slurm command at the job's cluster.
  [[nodiscard]] std::vector<std::string> on_its_cluster(std::vector<std::string> words) const;
};

/// The shell command that cancels these jobs, which are of one submission.
std::string cancel_command(const std::vector<SlurmJob>& jobs);

/// The highest index of an array that every cluster which sbatch may choose allows, if they can be
/// asked.
std::optional<std::size_t> highest_array_index();

/// The two jobs of a study: an array that runs shards, and one that merges and reports after it.
class SlurmSubmission {
 public:
  /// `run_command` lacks `--shard` and `--threads`. `tasks` are the shards to run, ascending. The
  /// merge job ends with `next_command`, or without one writes the report.
  SlurmSubmission(SlurmOptions options, const std::filesystem::path& folder,
                  std::vector<std::string> run_command, std::vector<std::size_t> tasks,
                  std::vector<std::string> next_command = {});

  /// For a study with a user's code, which loads these files. The jobs then search for programs,
  /// modules and libraries as this process does, and a node that lacks a file says so.
  void carry_solvers(std::set<std::string> files) { solver_files_ = std::move(files); }

  [[nodiscard]] std::string array_script() const;
  [[nodiscard]] std::string merge_script() const;

  /// Returns the two jobs. Throws InputError with what sbatch said, and with what
  /// is already in the queue.
  [[nodiscard]] std::pair<SlurmJob, SlurmJob> submit() const;

 private:
  [[nodiscard]] std::string preamble(const std::vector<std::string>& options) const;
  /// Each job's options for sbatch, such as "--time=1:00".
  [[nodiscard]] std::vector<std::string> with_shared_options(std::vector<std::string> own) const;
  [[nodiscard]] std::vector<std::string> array_options() const;
  [[nodiscard]] std::vector<std::string> merge_options() const;
  [[nodiscard]] SlurmJob send(const char* name, const char* log, const std::string& script,
                              const std::vector<std::string>& flags) const;

  SlurmOptions options_;
  std::filesystem::path folder_;
  std::vector<std::string> run_command_;
  std::vector<std::size_t> tasks_;
  std::vector<std::string> next_command_;
  std::optional<std::set<std::string>> solver_files_;
};

/// Those of the folder's last submitted jobs that are still queued or running.
std::vector<SlurmJob> active_jobs(const std::filesystem::path& folder);

}  // namespace clrip
