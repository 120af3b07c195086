#include "experiments/store/verification.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>
#include <utility>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Another machine's mathematical library may round the last digits of a cost differently.
bool is_same_figure(double stored, double priced) {
  return std::abs(stored - priced) <= 1e-12 * std::abs(priced);
}

/// Empty if all is well.
std::string fault_in(const RunRecord& record, const Study& study, const PlannedRun& run,
                     const Instance& instance) try {
  const Setup& setup = study.setups[run.setup_index];
  if (record.seed != run.seed || record.instance != study.cases[run.case_index].instance ||
      record.algorithm != setup.algorithm || record.revision != setup.revision ||
      record.parameters != setup.parameter_text())
    return "its instance, algorithm, parameters or seed are not those of its identity";
  const RunResult& stored = record.result;
  RunResult priced = stored;
  set_solution_fields(priced, instance, evaluate(instance, decode_solution(record.solution)));
  for (const RunField& field : run_fields()) {
    // A run from a store of an earlier format lacks the later fields.
    if (field.format > 1 && field.unit != Unit::text && !field.number_in(stored)) continue;
    const auto shown = [&](const RunResult& result) {
      const std::optional<double> number = field.number_in(result);
      return number ? format_number(*number) : in_quotes(field.text_in(result));
    };
    if (field.text_in(stored) != field.text_in(priced) ||
        !is_same_figure(field.number_in(stored).value_or(0), field.number_in(priced).value_or(0)))
      return fmt::format("{} is stored as {}, but its solution gives {}", field.name, shown(stored),
                         shown(priced));
  }
  const std::vector<TracePoint> trace = decode_trace(record.trace);
  if (trace.empty() || trace.back().cost != stored.cost)
    return "its trace does not end at its cost";
  if (stored.lower_bound > stored.cost || (stored.optimal && stored.lower_bound != stored.cost))
    return "its lower bound does not fit its cost";
  return "";
} catch (const std::exception& error) {
  return "its solution or trace is broken: " + printable(error.what());
}

}  // namespace

Verification verify(const Results& results) {
  Verification verification;
  std::set<Digest> seen;
  for (const std::vector<Study>* studies : {&results.studies(), &results.superseded()}) {
    for (const Study& study : *studies) {
      std::optional<std::size_t> loaded;
      Instance instance;
      for (const PlannedRun& run : study.runs()) {
        const RunResult* result = results.find(run.key);
        if (result == nullptr || !result->is_ok() || !seen.insert(run.key).second) continue;
        if (std::exchange(loaded, run.case_index) != run.case_index)
          instance = results.instance(study.cases[run.case_index]);
        const std::string fault = fault_in(results.record(run.key), study, run, instance);
        if (!fault.empty())
          verification.faults.push_back(fmt::format("{:.12} {}: {}: {}", run.key.hex(),
                                                    printable(study.name), study.describe(run),
                                                    fault));
      }
    }
  }
  verification.runs = seen.size();
  return verification;
}

}  // namespace clrip
