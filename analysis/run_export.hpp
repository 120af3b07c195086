#pragma once

#include <string>

#include "experiments/store/results.hpp"

namespace clrip {

enum class RunPart { solution, trace, instance, log };
inline constexpr Names<RunPart, 4> run_parts{{"solution", "trace", "instance", "log"}};

/// One part of a stored run: its solution as JSON, its trace as CSV, its instance as YAML, or its
/// log. `run` is its identity, or enough of the start of it. Throws InputError.
std::string export_part(const Results& results, const std::string& run, RunPart part);

}  // namespace clrip
