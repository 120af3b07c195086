#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "experiments/spec/slurm_options.hpp"

namespace clrip {

/// The highest index that the cluster allows in an array, if it can be asked.
std::optional<std::size_t> highest_array_index();

/// The two jobs of a study: an array that runs shards, and one that merges and reports after it.
class SlurmSubmission {
 public:
  /// `run_command` lacks `--shard` and `--threads`. `tasks` are the shards to run, ascending.
  SlurmSubmission(SlurmOptions options, const std::filesystem::path& folder,
                  std::vector<std::string> run_command, std::vector<std::size_t> tasks);

  [[nodiscard]] std::string array_script() const;
  [[nodiscard]] std::string merge_script() const;

  /// Returns the two jobs' ids. Throws InputError with what sbatch said, and with what
  /// is already in the queue.
  [[nodiscard]] std::pair<std::string, std::string> submit() const;

 private:
  /// Each job's options for sbatch, such as "--time=1:00".
  [[nodiscard]] std::vector<std::string> with_shared_options(std::vector<std::string> own) const;
  [[nodiscard]] std::vector<std::string> array_options() const;
  [[nodiscard]] std::vector<std::string> merge_options() const;
  [[nodiscard]] std::string send(const char* name, const char* log, const std::string& script,
                                 const std::vector<std::string>& flags) const;

  SlurmOptions options_;
  std::filesystem::path folder_;
  std::vector<std::string> run_command_;
  std::vector<std::size_t> tasks_;
};

/// Those of the folder's last submitted jobs that are still queued or running.
std::vector<std::string> active_jobs(const std::filesystem::path& folder);

}  // namespace clrip
