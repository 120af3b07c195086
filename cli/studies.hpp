#pragma once

#include <filesystem>

#include "analysis/report/report.hpp"
#include "cli/command.hpp"
#include "experiments/run/runner.hpp"
#include "experiments/store/results.hpp"

// What the commands that run or show studies have in common.

namespace clrip::cli {

/// `--out`, `--threads`, `--pin`, `--set`, `--dry-run` and `--retry-failed`, after the command's
/// own.
std::vector<Option> with_run_options(std::vector<Option> own);

/// From those options. It warns of more threads than cores, and starts to catch interruptions.
RunOptions run_options(const Arguments& arguments);

/// Plans each spec under the `--set` options. Throws InputError before anything runs, and warns of
/// claims that a plan can never decide.
std::vector<Plan> make_plans(std::vector<SpecFile> specs, const Arguments& arguments);

/// Does the runs that are missing, then reports; with `--shard`, only that part of the runs.
Exit run_studies(const std::vector<Plan>& plans, const std::filesystem::path& folder,
                 const Arguments& arguments);

/// Writes the report and prints the part on the studies named.
void report(const Results& results, const std::filesystem::path& folder,
            const std::vector<std::string>& shown, const VersionReport* comparison = nullptr);

}  // namespace clrip::cli
