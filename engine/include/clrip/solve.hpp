#pragma once

// The library's entry point: runs one algorithm on one instance.

#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "clrip/error.hpp"
#include "clrip/instance.hpp"
#include "clrip/series.hpp"
#include "clrip/solution.hpp"

namespace clrip {

struct SolveOptions {
  /// One of the names that `clrip algorithms` lists.
  std::string algorithm = "lns";
  std::uint64_t seed = 1;
  /// As on the command line, such as {"time_limit", "2.5"}.
  std::map<std::string, std::string> parameters = {};
  /// Optional. Setting the flag from another thread or a signal handler ends the search early, with
  /// its best solution so far. The caller owns the flag, which must outlive the call.
  const std::atomic<bool>* interrupt = nullptr;
  /// For `lns` and `exact`. The result is no dearer than a start that is feasible. The parameter
  /// `start` reads one from a file, and `max_moved` keeps `lns` near it.
  std::optional<Solution> start = std::nullopt;
};

/// The best cost known after so much time and so many evaluations.
struct TracePoint {
  double seconds = 0;  ///< On the wall clock, also under a limit in CPU time.
  std::uint64_t evaluations = 0;
  double cost = 0;
};

/// A search's own figures, such as {"generations", 500}. A study stores those that are finite, and
/// its tables and claims can name them as `metrics.generations`.
using Metrics = std::map<std::string, double>;

/// The best solution of a run, priced by the reference evaluator, and what the run took.
struct Outcome {
  Solution solution;
  Evaluation evaluation;
  /// No solution costs less than this. Only an algorithm that proves bounds sets it.
  std::optional<double> lower_bound;
  bool optimal = false;
  std::uint64_t evaluations = 0;  ///< Computed, so without the cache hits.
  std::uint64_t cache_hits = 0;
  std::vector<TracePoint> trace;
  double wall_seconds = 0;
  double cpu_seconds = 0;  ///< Of the calling thread, and of those that the run started.
  /// The wall seconds in which each thread had work, added up. On free cores it is `cpu_seconds`.
  double busy_seconds = 0;
  Metrics metrics = {};
  /// What the search began with, if anything. `metrics` then has `moved`, and also `saving` if the
  /// start was feasible.
  std::shared_ptr<const Start> start = nullptr;
  /// Reasons to doubt the plan, as `clrip solve` prints them: a time limit that was too short, a
  /// distance that looks like a placeholder, or a site of the start that the instance lacks.
  std::vector<std::string> warnings = {};
  std::vector<SeriesPoint> series = {};  ///< Only in a study with `series: true`.
};

/// Runs on the calling thread, unless the parameter `threads` asks for more; concurrent calls are
/// safe. Throws InputError before any search where the instance, the algorithm or a parameter
/// cannot be used, or the instance is plainly infeasible. Throws NoSolutionExists where the search
/// proves that there is no solution, and SearchGaveUp where it only found none.
Outcome solve(const Instance& instance, const SolveOptions& options);

}  // namespace clrip
