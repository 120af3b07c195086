#pragma once

#include "experiments/cluster/slurm.hpp"
#include "harness/tuning.hpp"

namespace clrip {

/// What is left of a study for Slurm to do.
struct ClusterWork {
  std::string study;  ///< Its name.
  std::size_t planned = 0;
  std::size_t missing = 0;
  std::vector<std::size_t> tasks = {};  ///< The shards that lack runs, from 1.
  /// Set where the cluster's limit on arrays allows fewer shards than were asked for.
  std::optional<std::size_t> most_shards = std::nullopt;
  std::optional<SlurmSubmission> submission = std::nullopt;  ///< Empty where no run is missing.
};

struct ClusterOptions {
  std::filesystem::path folder;  ///< One that the nodes share.
  SlurmOptions slurm;
  bool retry_failed = false;
  bool pins = false;
  bool is_dry_run = false;  ///< Whether to leave the folder as it is.
  /// The options that gave `slurm`, for the submission of the next stage.
  std::vector<std::string> flags = {};
  /// Refuses to submit unless more runs than this are stored. A chain of stages whose tasks
  /// all fail would otherwise never end.
  std::optional<std::size_t> if_more_than = std::nullopt;
};

/// Merges the folder's shards, stores the plan, and makes the job scripts. It submits nothing. The
/// plan's spec must be a file that the nodes can read. Throws InputError while the folder's earlier
/// jobs are in the queue.
ClusterWork prepare_for_cluster(const Plan& plan, ClusterOptions options);
/// The same for a tuning's next two rounds, or else for its test.
ClusterWork prepare_for_cluster(TuningSpec& spec, const ClusterOptions& options);

}  // namespace clrip
