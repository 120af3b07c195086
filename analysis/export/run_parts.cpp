#include "analysis/export/run_parts.hpp"

#include "analysis/tables/table.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/support/text.hpp"
#include "experiments/metrics.hpp"

namespace clrip {

Outcome FoundRun::outcome() const {
  const RunResult& result = record.result;
  if (!result.is_ok())
    throw InputError("the run has no solution and no trace: " + printable(result.message));
  const Solution solution = decode_solution(record.solution);
  return {.solution = solution,
          .evaluation = evaluate(instance, solution),
          .lower_bound = result.lower_bound,
          .optimal = result.optimal,
          .evaluations = result.evaluations,
          .cache_hits = result.cache_hits,
          .trace = decode_trace(record.trace),
          .wall_seconds = result.wall_seconds,
          .cpu_seconds = result.cpu_seconds,
          .metrics = decode_metrics(result.metrics)};
}

std::pair<const Study*, PlannedRun> locate_run(const Results& results, const std::string& run) {
  std::map<Digest, std::pair<const Study*, PlannedRun>> matches;
  for (const std::vector<Study>* studies : {&results.studies(), &results.superseded()}) {
    for (const Study& study : *studies) {
      for (const PlannedRun& planned : study.runs()) {
        if (results.find(planned.key) != nullptr && planned.key.hex().starts_with(run))
          matches.emplace(planned.key, std::pair(&study, planned));
      }
    }
  }
  if (matches.size() == 1) return matches.begin()->second;
  throw InputError(counted(matches.size(), "stored run") + " start with " + in_quotes(run) +
                   "; give a value from the export's column 'run'");
}

FoundRun find_run(const Results& results, const std::string& run) {
  const auto [study, planned] = locate_run(results, run);
  return {results.record(planned.key), results.instance(study->cases[planned.case_index])};
}

std::string export_part(const Results& results, const std::string& run, RunPart part) {
  const FoundRun found = find_run(results, run);
  if (part == RunPart::log) return found.record.output;
  if (part == RunPart::instance) return instance_to_yaml(found.instance);
  if (part == RunPart::solution) return solution_to_json(found.instance, found.outcome());
  Table table{.header = {"seconds", "evaluations", "cost"}};
  const Outcome outcome = found.outcome();
  for (const TracePoint& point : outcome.trace)
    table.rows.push_back(
        {{"", point.seconds}, Cell::of_count(point.evaluations), {"", point.cost}});
  return to_csv(table);
}

}  // namespace clrip
