#include "analysis/run_export.hpp"

#include "analysis/tables/table.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::pair<Digest, const Case*> find_run(const Results& results, const std::string& start) {
  std::map<Digest, const Case*> matches;
  for (const std::vector<Study>* studies : {&results.studies(), &results.superseded()}) {
    for (const Study& study : *studies) {
      for (const PlannedRun& run : study.runs()) {
        if (results.find(run.key) != nullptr && run.key.hex().starts_with(start))
          matches.emplace(run.key, &study.cases[run.case_index]);
      }
    }
  }
  if (matches.size() == 1) return *matches.begin();
  throw InputError(counted(matches.size(), "stored run") + " start with " + in_quotes(start) +
                   "; give a value from the export's column 'run'");
}

}  // namespace

std::string export_part(const Results& results, const std::string& run, RunPart part) {
  const auto [key, one] = find_run(results, run);
  const RunRecord record = results.record(key);
  const Instance instance = results.instance(*one);
  if (part == RunPart::log) return record.output;
  if (part == RunPart::instance) return instance_to_yaml(instance);
  if (!record.result.is_ok())
    throw InputError("the run has no " + run_parts.of(part) + ": " +
                     printable(record.result.message));
  if (part == RunPart::trace) {
    Table table{.header = {"seconds", "evaluations", "cost"}};
    for (const TracePoint& point : decode_trace(record.trace)) {
      table.rows.push_back(
          {{"", point.seconds}, Cell::of_count(point.evaluations), {"", point.cost}});
    }
    return to_csv(table);
  }
  Outcome outcome;
  outcome.solution = decode_solution(record.solution);
  outcome.evaluation = evaluate(instance, outcome.solution);
  outcome.lower_bound = record.result.lower_bound;
  outcome.optimal = record.result.optimal;
  return solution_to_json(instance, outcome);
}

}  // namespace clrip
