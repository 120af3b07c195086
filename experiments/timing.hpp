#pragma once

#include "experiments/run_fields.hpp"
#include "experiments/study.hpp"

// A run that ends at a time limit finds more on a faster or emptier machine. The runner and the
// analysis both need to know which runs those are, and what each really had.

namespace clrip {

/// Under a limit on wall time, a run with less of its cores than this is disturbed.
inline constexpr double least_fair_share = 0.9;

enum class TimedBy { nothing, wall_clock, cpu_clock };

/// The clock that the run's result depends on. A run that ended in the first half of its time limit
/// depends on none. Half, because a solver may plan by its limit and still end before it.
TimedBy timed_by(const Study& study, const PlannedRun& run, const RunResult& result);

/// The run's `cpu_share`. A run from before that field has its CPU time over its wall time, or 1
/// for an external solver, which may have slept by its own choice.
double cpu_share_of(const Setup& setup, const RunResult& result);

}  // namespace clrip
