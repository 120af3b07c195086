#pragma once

#include <string>

#include "analysis/export/frame.hpp"
#include "experiments/store/results.hpp"

namespace clrip {

enum class RunTable { runs, traces, routes, instances, series };
inline constexpr Names<RunTable, 5> run_tables{{"runs", "traces", "routes", "instances", "series"}};

/// One of the tables of docs/results.md. A run that studies share appears once, with all their
/// names. With a study's name, only its current plan counts.
Frame table_of(const Results& results, RunTable table, const std::string& study = "");

/// For each key, the values of which a run must have one.
using Conditions = std::map<std::string, std::vector<std::string>>;

/// The stored runs that meet all the conditions, each with a description. A key is a column of the
/// runs or a setting. Throws InputError for a key that no run has.
std::map<Digest, std::string> choose_runs(const Results& results, const Conditions& conditions);

}  // namespace clrip
