#include "experiments/run/jobs.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <set>

#include "engine/support/text.hpp"
#include "system/cores.hpp"

namespace clrip {
namespace {

void fill(RunRecord& record, const Instance& instance, const Outcome& outcome) {
  RunResult& result = record.result;
  const CostParts& cost = outcome.evaluation.cost;
  result.cost = cost.total();
  result.cost_opening = cost.opening;
  result.cost_transport = cost.transport;
  result.cost_ordering = cost.ordering;
  result.cost_holding = cost.holding;
  result.cost_shortage = cost.shortage;
  result.lower_bound = outcome.lower_bound;
  result.optimal = outcome.optimal;
  std::vector<std::string> sites;
  for (const std::size_t depot : outcome.evaluation.open_depots) {
    sites.push_back(instance.depots[depot].id);
  }
  result.open_depots = sites.size();
  const bool has_spaces = std::ranges::any_of(
      sites, [](const std::string& id) { return id.find(' ') != std::string::npos; });
  result.sites = join(sites, has_spaces ? ", " : " ");
  result.routes = outcome.solution.routes.size();
  result.wall_seconds = outcome.wall_seconds;
  result.cpu_seconds = outcome.cpu_seconds;
  result.evaluations = outcome.evaluations;
  result.cache_hits = outcome.cache_hits;
  record.solution = encode_solution(outcome.solution);
  record.trace = encode_trace(outcome.trace);
}

}  // namespace

std::vector<Job> jobs_of(std::span<const Plan> plans) {
  std::vector<Job> jobs;
  std::set<Digest> seen;
  for (const Plan& plan : plans) {
    std::size_t family = plan.sources.size();
    std::vector<double> efforts;
    for (const PlannedRun& run : plan.study.runs()) {
      if (family != plan.study.cases[run.case_index].family) {
        family = plan.study.cases[run.case_index].family;
        const Instance typical = plan.instance_of(run.case_index);
        efforts.clear();
        for (const Solver& solver : plan.solvers)
          efforts.push_back(solver.algorithm->expected_seconds(typical, solver.settings));
      }
      if (seen.insert(run.key).second) jobs.push_back({&plan, run, efforts[run.setup_index]});
    }
  }
  std::ranges::stable_sort(jobs, std::greater(), &Job::effort);
  return jobs;
}

std::vector<Job> missing_jobs(std::vector<Job> jobs, const std::map<Digest, bool>& stored,
                              bool retry_failed) {
  std::erase_if(jobs, [&](const Job& job) {
    const auto found = stored.find(job.run.key);
    return found != stored.end() && (found->second || !retry_failed);
  });
  return jobs;
}

RunRecord perform(const Job& job, const Instance& instance, const std::atomic<bool>& interrupt) {
  const Setup& setup = job.plan->study.setups[job.run.setup_index];
  const Solver& solver = job.plan->solvers[job.run.setup_index];
  RunRecord record{job.run.key,
                   job.plan->study.cases[job.run.case_index].instance,
                   setup.algorithm,
                   setup.revision,
                   setup.parameter_text(),
                   job.run.seed};
  const Stop clock;
  const auto fail = [&](Status status, const std::exception& error) {
    record.result.status = status;
    record.result.message = error.what();
    record.result.wall_seconds = clock.elapsed();
  };
  try {
    const std::optional<Outcome> outcome =
        solver.external
            ? solver.external->run(instance, setup.parameters, solver.settings, interrupt, record)
            : solver.algorithm->run(instance, solver.settings, job.run.seed, &interrupt);
    if (outcome) fill(record, instance, *outcome);
  } catch (const InfeasibleSolution& error) {
    fail(Status::infeasible, error);
  } catch (const std::exception& error) {
    fail(Status::failed, error);
  }
  record.result.machine_load = load_average();
  record.result.finished_at = fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)));
  return record;
}

}  // namespace clrip
