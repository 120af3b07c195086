#pragma once

#include "cli/command.hpp"
#include "clrip/solve.hpp"

namespace clrip::cli {

/// Throws InputError if `--map` or `--routes` names a file of no known format, or one that cannot
/// show this instance. Call it before the search, so that no search is lost.
void check_plan_files(const Arguments& arguments, const Instance& instance);

/// Writes the files that those options name. One that fails does not keep the others from being
/// written; its error is thrown at the end.
void write_plan_files(const Arguments& arguments, const Instance& instance, const Outcome& outcome);

}  // namespace clrip::cli
