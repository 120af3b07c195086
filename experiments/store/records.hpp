#pragma once

#include <string>
#include <vector>

#include "clrip/solve.hpp"
#include "experiments/run_fields.hpp"
#include "experiments/study.hpp"

namespace clrip {

/// What produced a run.
struct Provenance {
  std::string version;
  std::string commit;
  std::string compiler;
  std::string cpu;
  std::uint64_t threads = 0;
};

/// A run as it is written. The workers encode it, to keep the one writer's share small.
struct RunRecord {
  Digest key;
  Digest instance;
  std::string algorithm;
  std::string revision;
  std::string parameters;
  std::uint64_t seed = 0;
  RunResult result = {};
  std::string solution = {};
  std::string trace = {};
  std::string output = {};  ///< The end of what an external solver or a plug-in printed.
  /// Its late files. Empty in a run from before format 5, which did not record them.
  std::optional<std::string> loaded = "";
  std::optional<std::string> series = std::nullopt;  ///< Empty unless the run was watched.
  /// Not stored. If it failed for want of something that other runs may have taken, this says what.
  std::string shortage = {};
};

/// Sets the fields that follow from a priced solution: its costs, depots and routes.
void set_solution_fields(RunResult& result, const Instance& instance, const Evaluation& evaluation);

/// The store's JSON forms. Solutions hold positions: [[depot, retailer, ...], ...].
std::string encode_solution(const Solution& solution);
Solution decode_solution(const std::string& json);
std::string encode_trace(const std::vector<TracePoint>& trace);
std::vector<TracePoint> decode_trace(const std::string& json);
/// Points in a row that have the same names share a block: [{"names": [...], "points":
/// [[evaluations, CPU seconds, value, ...], ...]}, ...]. A value keeps seven digits. One that is
/// not finite is null, and is left out when read. An empty text has no points.
std::string encode_series(const std::vector<SeriesPoint>& series);
std::vector<SeriesPoint> decode_series(const std::string& json);
std::string encode_study(const Study& study);
Study decode_study(const std::string& json);

}  // namespace clrip
