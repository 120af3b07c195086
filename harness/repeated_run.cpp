#include "harness/repeated_run.hpp"

#include <fmt/format.h>

#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"
#include "experiments/timing.hpp"
#include "harness/stored_solver.hpp"
#include "harness/working_folder.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

/// A bundle's study names no folder, and has its spec beside its results.
fs::path starting_folder_of(const Study& study, const fs::path& results) {
  const fs::path above = (fs::absolute(results) / "..").lexically_normal();
  std::error_code ignored;
  return study.working_folder.empty() && fs::exists(above / study.spec_file, ignored)
             ? above
             : fs::path(study.working_folder);
}

std::string outcome_in_words(const RunResult& result) {
  return result.is_ok() ? "cost " + format_number(result.cost) : statuses.of(result.status);
}

}  // namespace

RepeatedRun::RepeatedRun(const fs::path& folder, const std::string& run,
                         const std::vector<std::string>& python) {
  const Results results = Results::of_folder(folder);
  const auto [study, planned] = locate_run(results, run);
  Case one = study->cases[planned.case_index];
  const Setup& before = study->setups[planned.setup_index];
  stored_ = {results.record(planned.key), results.instance(one)};
  description_ = fmt::format("{}, seed {}", study->describe(planned), planned.seed);

  Revisions revisions(store_files_in(fs::absolute(folder)));
  const WorkingFolder started_in(starting_folder_of(*study, folder));
  StoredSolvers solvers(*study, python);
  auto [setup, solver] = solvers.of(before);
  revisions.settle(setup, solver);
  has_changed_ = setup.revision != before.revision;
  plan_.sources.emplace_back().file = solver.external ? solvers.file_of(one) : fs::path();
  plan_.study.families = {study->families[std::exchange(one.family, 0)]};
  plan_.study.cases = {std::move(one)};
  plan_.study.setups = {std::move(setup)};
  plan_.solvers = {std::move(solver)};
}

bool RepeatedRun::is_harmless_function() const {
  const RunResult& result = stored_.record.result;
  const auto& external = plan_.solvers.front().external;
  return external && external->is_python() && !result.stopped && result.status != Status::crashed &&
         result.status != Status::timeout && result.status != Status::out_of_memory;
}

RepeatedRun::Verdict RepeatedRun::perform(WorkerPool& workers,
                                          const std::atomic<bool>& interrupt) const {
  const Job job{{std::shared_ptr<const void>(), &plan_},
                {.seed = stored_.record.seed, .key = stored_.record.key}};
  PauseWatch pauses;
  Verdict verdict{
      {attempt(
           job, stored_.instance,
           {.interrupt = interrupt, .pauses = pauses, .workers = workers, .output = Output::shown}),
       stored_.instance}};
  const RunResult& before = stored_.record.result;
  const RunResult& now = verdict.run.record.result;
  const std::string message = now.is_ok() ? "" : " (" + printable(now.message) + ')';
  verdict.is_same = before.status == now.status &&
                    stored_.record.solution == verdict.run.record.solution &&
                    (!now.is_ok() || nearly_equal(before.cost, now.cost));
  const bool was_timed = timed_by(plan_.study, job.run, before) != TimedBy::nothing ||
                         timed_by(plan_.study, job.run, now) != TimedBy::nothing;
  verdict.sentence =
      verdict.is_same
          ? fmt::format("The result is the same: {}{}.", outcome_in_words(now), message)
          : fmt::format("The result differs: {} before, {} now{}.", outcome_in_words(before),
                        outcome_in_words(now),
                        outcome_in_words(before) == outcome_in_words(now) ? ", with other routes"
                                                                          : message);
  if (has_changed_) {
    verdict.sentence += " Its code or its files have changed since it was stored.";
  } else if (!verdict.is_same && was_timed) {
    verdict.sentence += " That can happen under a time limit.";
  }
  return verdict;
}

}  // namespace clrip
