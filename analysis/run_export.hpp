#pragma once

#include <string>

#include "experiments/store/results.hpp"

namespace clrip {

/// One part of a stored run: its "solution" (JSON), "trace" (CSV), "instance" (YAML) or "log".
/// `run` is its identity, or enough of the start of it. Throws InputError.
std::string export_part(const Results& results, const std::string& run, const std::string& part);

}  // namespace clrip
