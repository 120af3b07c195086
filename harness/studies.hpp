#pragma once

// Plans, runs, resumes and reports studies. It prints nothing.
//
//   const SpecFile spec{"grid.yaml", text};
//   const StudyOutcome outcome = run_studies(plan_studies({&spec, 1}), {.folder = "results"});

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/report/report.hpp"
#include "experiments/run/shards.hpp"
#include "harness/schedule.hpp"

namespace clrip {

struct StudyOptions {
  std::filesystem::path folder;  ///< For the store and the report.
  RunOptions run = {};
  /// If set, only that part of the runs is done, into a store file of its own, with no report.
  std::optional<Shard> shard = std::nullopt;
  /// Called before the first run, with how many are planned and how many of those are to do.
  /// Under `until_decided` these are of the stage that it has got to.
  std::function<void(std::size_t planned, std::size_t missing)> on_start = {};
  /// Called after the last run, and before the report is written.
  std::function<void(const Progress&)> on_runs_done = {};

  /// Where the runs go: the folder's main store, or a shard's file of its own.
  [[nodiscard]] std::filesystem::path store_file() const;
  /// A shard leaves its siblings alone, since other machines are writing them.
  [[nodiscard]] std::vector<std::filesystem::path> readable_files() const;
};

struct StudyOutcome {
  std::vector<std::string> studies;  ///< The names of those that were run.
  Progress progress = {};
  /// All that the folder holds; empty after an interruption.
  std::optional<Results> results = std::nullopt;
  /// It refers to the results. Empty after an interruption, and for a shard.
  std::optional<Report> report = std::nullopt;
  /// Whether a shard has done its part of a stage, and the next look needs the other shards' runs.
  bool awaits_merge = false;
};

/// Throws a located InputError for any fault in the specs, or for two studies of one name.
std::vector<Plan> plan_studies(std::span<const SpecFile> specs);

/// What its files' readers warned of, and the claims that it can never decide.
std::vector<std::string> warnings_on(const Plan& plan);

/// What `run_studies` would do next. It writes nothing.
Schedule schedule_of(std::span<const Plan> plans, const StudyOptions& options);
/// The part of its jobs that is this shard's, or all of them.
std::vector<Job> own_jobs(const Schedule& schedule, const StudyOptions& options);

/// Does the runs that the folder lacks, and writes the report. So the same call resumes a study.
StudyOutcome run_studies(std::span<const Plan> plans, const StudyOptions& options);

/// Writes the report again from the runs in `folder`, into `out`.
StudyOutcome report_on(const std::filesystem::path& folder, const std::filesystem::path& out);

}  // namespace clrip
