#include "experiments/run/jobs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <map>

#include "engine/support/order.hpp"
#include "engine/support/text.hpp"
#include "experiments/metrics.hpp"
#include "experiments/timing.hpp"
#include "system/cores.hpp"
#include "system/shortage.hpp"

namespace clrip {
namespace {

constexpr int most_tries = 3;
/// A job is long if it takes more than this share of the whole study's time.
constexpr double long_share = 0.04;
/// Making an instance again would cost more than a job this short, so those of one instance stay
/// together.
constexpr double tiny_effort = 1e-3;

void fill(RunRecord& record, const Instance& instance, const Outcome& outcome) {
  RunResult& result = record.result;
  set_solution_fields(result, instance, outcome.evaluation);
  result.lower_bound = outcome.lower_bound;
  result.optimal = outcome.optimal;
  result.wall_seconds = outcome.wall_seconds;
  result.cpu_seconds = outcome.cpu_seconds;
  // A built-in search is never idle by its own choice while it has work, so that time was lost.
  if (outcome.busy_seconds > 0) result.cpu_share = outcome.cpu_seconds / outcome.busy_seconds;
  result.evaluations = outcome.evaluations;
  result.cache_hits = outcome.cache_hits;
  result.metrics = encode_metrics(outcome.metrics);
  record.solution = encode_solution(outcome.solution);
  record.trace = encode_trace(outcome.trace);
}

std::string time_in_utc() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&now, &parts))};
}

/// What kept a run under a limit on wall time from having that time; empty if nothing did.
std::string disturbance_of(const Job& job, const RunResult& result) {
  if (timed_by(job.plan->study, job.run, result) != TimedBy::wall_clock) return "";
  // A pause of a hundredth of the run is less than the machine's own unsteadiness.
  if (result.paused_seconds > result.wall_seconds / 100)
    return fmt::format("paused for {:.1f} s", *result.paused_seconds);
  const double share = result.cpu_share.value_or(1);
  return share < least_fair_share ? fmt::format("had {:.0f}% of its CPU time", 100 * share) : "";
}

}  // namespace

std::vector<Job> jobs_of(std::span<const Plan> plans, const std::shared_ptr<const void>& owner) {
  std::vector<Job> jobs;
  std::map<Digest, std::size_t> places;
  for (const Plan& plan : plans) {
    std::size_t family = plan.sources.size();
    std::vector<std::pair<double, bool>> efforts;
    for (const PlannedRun& run : plan.study.runs()) {
      if (family != plan.study.cases[run.case_index].family) {
        family = plan.study.cases[run.case_index].family;
        const Instance typical = plan.instance_of(run.case_index);
        efforts.clear();
        for (const Solver& solver : plan.solvers) {
          const double effort = expected_seconds(*solver.algorithm, typical, solver.settings);
          efforts.emplace_back(
              effort,
              effort == time_limit_in(solver.settings).seconds_for(typical.retailers.size()));
        }
      }
      const auto [effort, is_limit] = efforts[run.setup_index];
      const auto [place, is_new] = places.emplace(run.key, jobs.size());
      if (is_new) jobs.emplace_back();
      // A run that studies share is watched if any of them asks for that.
      if (is_new || plan.study.has_series)
        jobs[place->second] = {{owner, &plan}, run, effort, is_limit};
    }
  }
  sort_falling(jobs, &Job::effort);
  return jobs;
}

std::vector<Job> in_running_order(std::span<const Job> jobs, std::size_t threads) {
  double total = 0;
  for (const Job& job : jobs) total += job.effort;
  const double long_effort = long_share * total / static_cast<double>(threads);
  // The digests serve as random numbers that are the same on every machine.
  const auto place = [&](const Job& job) {
    const Digest& instance = job.plan->study.cases[job.run.case_index].instance;
    return std::tuple(threads > 1 && job.effort > long_effort ? -job.effort : 0,
                      job.effort < tiny_effort ? instance.low : job.run.key.low, job.run.key.low);
  };
  std::vector<Job> ordered(jobs.begin(), jobs.end());
  std::ranges::sort(ordered, {}, place);
  return ordered;
}

RunRecord attempt(const Job& job, const Instance& instance, const Surroundings& surroundings) {
  const Setup& setup = job.plan->study.setups[job.run.setup_index];
  const Solver& solver = job.solver();
  RunRecord record{job.run.key,
                   job.plan->study.cases[job.run.case_index].instance,
                   setup.algorithm,
                   setup.revision,
                   setup.parameter_text(),
                   job.run.seed};
  const double paused_before = surroundings.pauses.seconds();
  const Stop clock;
  const auto fail = [&](Status status, const std::exception& error) {
    record.result.status = status;
    record.result.message = error.what();
    record.result.wall_seconds = clock.elapsed();
  };
  try {
    const InstanceSource& source =
        job.plan->sources[job.plan->study.cases[job.run.case_index].family];
    const std::optional<Outcome> outcome =
        solver.run(instance,
                   {surroundings.interrupt, surroundings.workers, source.file, surroundings.output,
                    job.plan->study.has_series},
                   record);
    if (outcome) fill(record, instance, *outcome);
    if (outcome && job.plan->study.has_series) record.series = encode_series(outcome->series);
  } catch (const Shortage&) {
    throw;
  } catch (const SolverChanged&) {
    throw;
  } catch (const InfeasibleSolution& error) {
    fail(Status::infeasible, error);
  } catch (const std::exception& error) {
    fail(Status::failed, error);
  }
  RunResult& result = record.result;
  const double paused =
      std::max(result.paused_seconds.value_or(0), surroundings.pauses.seconds() - paused_before);
  result.paused_seconds = paused;
  if (result.wall_seconds > 0) {
    const double share =
        result.cpu_share.value_or(1) - (solver.external ? paused / result.wall_seconds : 0);
    if (solver.external || result.is_ok())
      result.cpu_share = std::round(1000 * std::clamp(share, 0.0, 1.0)) / 1000;
  }
  result.machine_speed = surroundings.machine_speed;
  result.machine_load = load_average();
  result.finished_at = time_in_utc();
  return record;
}

RunRecord perform(const Job& job, const Instance& instance, const Surroundings& surroundings) {
  for (int tries = 1;; ++tries) {
    const std::string files_before = job.solver().check_files();
    RunRecord record = attempt(job, instance, surroundings);
    RunResult& result = record.result;
    if (surroundings.interrupt) return record;
    if (job.solver().check_files() != files_before) {
      if (tries < most_tries) continue;
      throw SolverChanged("a file of " + in_quotes(record.algorithm) +
                          " was written to during each of its runs");
    }
    const std::string disturbance = disturbance_of(job, result);
    if (disturbance.empty()) return record;
    // A pause is soon over, but a busy machine tends to stay busy.
    const int worth = result.paused_seconds > 0 ? most_tries : surroundings.is_crowded ? 1 : 2;
    if (tries < worth) continue;
    result.disturbed = true;
    result.message += (result.message.empty() ? "" : "; ") + disturbance;
    return record;
  }
}

}  // namespace clrip
