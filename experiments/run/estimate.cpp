#include "experiments/run/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "engine/configure.hpp"
#include "engine/support/text.hpp"
#include "experiments/run/runner.hpp"
#include "system/cores.hpp"

namespace clrip {
namespace {

/// The calibrated speed of a machine on which the algorithms' estimates of their effort come true.
constexpr double speed_of_efforts = 300;
constexpr double seconds_to_store_a_run = 2e-5;
constexpr double trials = 12;
constexpr double effort_of_a_trial = 0.03;
constexpr double longest_trial = 0.4;
/// A study that should take less than this is not worth the trials.
constexpr double least_effort_for_trials = 0.5;

bool can_be_tried(const Job& job) {
  const Solver& solver = job.solver();
  return !job.ends_at_its_limit && !solver.external && !solver.needs_worker();
}

/// How many times its estimated effort the job takes, judged by a shorter run. Empty if even that
/// would be too long, or it fails.
std::optional<double> tried_slowness(const Job& job) try {
  const Solver& solver = job.solver();
  const Instance instance = job.plan->instance_of(job.run.case_index);
  Settings::Values values = solver.settings.values();
  for (const char* budget : {"generations", "max_evaluations", "iterations", "restarts"}) {
    const auto found = values.find(budget);
    auto* count = found == values.end() ? nullptr : std::get_if<std::int64_t>(&found->second);
    if (count == nullptr || job.effort <= effort_of_a_trial) continue;
    *count = std::llround(std::ceil(static_cast<double>(*count) * effort_of_a_trial / job.effort));
  }
  const double effort = expected_seconds(*solver.algorithm, instance, Settings({}, values));
  if (effort > longest_trial) return std::nullopt;
  // Without a number of iterations, lns would spread its work over the whole time limit.
  if (values.contains("iterations") && !solver.settings.is_set("iterations")) return std::nullopt;
  values["time_limit"] = longest_trial;
  values["threads"] = std::int64_t{1};
  const Outcome outcome = run_algorithm(
      *solver.algorithm, instance,
      with_start_read(*solver.algorithm, Settings({}, values), instance), job.run.seed, nullptr);
  return outcome.cpu_seconds / effort;
} catch (const std::runtime_error&) {
  return std::nullopt;
}

}  // namespace

double estimate_seconds(std::span<const Job> jobs, std::size_t threads) {
  const double usual_slowness = speed_of_efforts / machine_speed(threads);
  double to_try = 0;
  for (const Job& job : jobs) to_try += can_be_tried(job) ? job.effort : 0;
  // The jobs come the longest first, so like ones stand together. Each trial speaks for an equal
  // share of the effort.
  double covered = 0;
  double next_trial = to_try < least_effort_for_trials ? unlimited : 0;
  double tried = usual_slowness;
  double total = 0;
  double longest = 0;
  for (const Job& job : jobs) {
    double seconds = job.effort * (job.ends_at_its_limit ? 1 : usual_slowness);
    if (can_be_tried(job)) {
      if (covered >= next_trial) {
        tried = tried_slowness(job).value_or(usual_slowness);
        next_trial = covered + to_try / trials;
      }
      covered += job.effort;
      const double retailers =
          parse_number(*job.plan->study.case_level(job.run.case_index, "retailers")).value_or(1);
      seconds = std::min(
          job.effort * tried,
          time_limit_in(job.solver().settings).seconds_for(static_cast<std::size_t>(retailers)));
    }
    total += (seconds + seconds_to_store_a_run) * static_cast<double>(job.cores());
    longest = std::max(longest, seconds);
  }
  return std::max(longest, total / static_cast<double>(std::min(threads, default_thread_count())));
}

}  // namespace clrip
