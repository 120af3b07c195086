#pragma once

#include "cli/command.hpp"
#include "clrip/instance.hpp"

// How `solve` and `check` are given an instance: as a file, as CSV tables, or both.

namespace clrip::cli {

std::vector<Option> with_instance_options(std::vector<Option> own);

/// `file` may be empty. Throws InputError where the instance is malformed or infeasible.
Instance instance_given(const std::string& file, const Arguments& arguments);

}  // namespace clrip::cli
