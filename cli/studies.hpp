#pragma once

#include <filesystem>

#include "cli/command.hpp"
#include "cli/progress_display.hpp"
#include "harness/studies.hpp"

// What the commands that run or show studies have in common.

namespace clrip::cli {

/// `--out`, `--threads`, `--pin`, `--set`, `--plugin`, `--dry-run` and `--retry-failed`, after the
/// command's own.
std::vector<Option> with_run_options(std::vector<Option> own);

/// The spec under the options `--set` and `--plugin`.
SpecFile as_changed(SpecFile spec, const Arguments& arguments);

/// Plans each spec `as_changed`. Throws InputError before anything runs, and warns of claims that a
/// plan can never decide.
std::vector<Plan> make_plans(std::vector<SpecFile> specs, const Arguments& arguments);

/// From the options, with callbacks that print the progress through `display`. It warns of more
/// threads than cores, and starts to catch interruptions.
StudyOptions study_options(const std::filesystem::path& folder, const Arguments& arguments,
                           std::optional<ProgressDisplay>& display);

/// Runs the studies and shows the outcome, or with `--dry-run` lists what that would do.
Exit run_and_show(const std::vector<Plan>& plans, const std::filesystem::path& folder,
                  const Arguments& arguments);

/// Prints the report and the failures of studies that were just run in the folder.
Exit show(const StudyOutcome& outcome, const std::filesystem::path& folder);

/// Prints the part of the report on the studies named, and where all of it is.
void show(const Report& report, const std::vector<std::string>& studies);

}  // namespace clrip::cli
