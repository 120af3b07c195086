#include "experiments/timing.hpp"

#include <algorithm>

#include "engine/support/text.hpp"
#include "engine/support/time_limit.hpp"

namespace clrip {

TimedBy timed_by(const Study& study, const PlannedRun& run, const RunResult& result) {
  const std::string* typed = study.setup_level(run.setup_index, "time_limit");
  const TimeLimit limit =
      typed == nullptr ? TimeLimit() : TimeLimit::parse(*typed).value_or(TimeLimit());
  if (limit.seconds == unlimited) return TimedBy::nothing;
  const double retailers = parse_number(*study.case_level(run.case_index, "retailers")).value_or(1);
  const double used = limit.is_cpu_time ? result.cpu_seconds : result.wall_seconds;
  if (used < limit.seconds_for(static_cast<std::size_t>(retailers)) / 2) return TimedBy::nothing;
  return limit.is_cpu_time ? TimedBy::cpu_clock : TimedBy::wall_clock;
}

double cpu_share_of(const Setup& setup, const RunResult& result) {
  if (result.cpu_share) return *result.cpu_share;
  if (setup.is_external() || result.wall_seconds <= 0) return 1;
  return std::min(1.0, result.cpu_seconds / result.wall_seconds);
}

}  // namespace clrip
