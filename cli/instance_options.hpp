#pragma once

#include "cli/command.hpp"
#include "clrip/instance.hpp"
#include "clrip/solution.hpp"
#include "engine/files/reading.hpp"

// How `solve` and `check` are given an instance: as a file, as CSV tables, or both.

namespace clrip::cli {

std::vector<Option> with_instance_options(std::vector<Option> own);

/// `file` may be empty. Throws InputError where the instance is malformed.
Instance instance_given(const std::string& file, const Arguments& arguments);

/// Whether the options give the depots and the retailers, so that no instance file is needed.
bool names_all_sites(const Arguments& arguments);

/// Prints the reading's sentences to standard error, other than those `told` already.
void tell(const Reading& reading, std::set<std::string>& told);

void warn(std::vector<std::string> warnings);

}  // namespace clrip::cli
