#pragma once

#include <functional>
#include <optional>

#include "analysis/inference/claims.hpp"
#include "analysis/inference/comparisons.hpp"
#include "engine/support/text.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/studies.hpp"

namespace clrip::test {

/// A study whose stored runs are made up, so that the right analysis is known.
class MadeUp {
 public:
  /// Gives a run's improvements, of which the last is its cost and its time; none for a failure.
  using Runs = std::function<std::vector<TracePoint>(const Study&, const PlannedRun&)>;

  /// Sets what else a run had, and may name its processor.
  using Machine = std::function<void(const PlannedRun&, RunResult&, std::string& cpu)>;

  MadeUp(const SpecFile& spec, const Runs& runs, const Machine& machine = {})
      : plan_(make_plan(spec)),
        results_(store(runs, machine)),
        observations_(plan_.study, results_) {}

  [[nodiscard]] const Observations& observations() const { return observations_; }
  [[nodiscard]] std::vector<Verdict> verdicts() const { return judge_claims(observations_); }
  [[nodiscard]] std::string findings() const { return join(analyse(observations_).findings, "\n"); }

  /// The answer to each claim, with commas between them.
  [[nodiscard]] std::string outcomes() const {
    std::vector<std::string> words;
    for (const Verdict& verdict : verdicts()) words.push_back(answers.of(verdict.as_run.answer));
    return join(words, ", ");
  }

 private:
  Results store(const Runs& runs, const Machine& machine) {
    StoreWriter writer(scratch_ / store_file_name);
    std::map<std::string, std::uint64_t> processors;
    std::vector<RunRecord> records;
    for (const PlannedRun& run : plan_.study.runs()) {
      RunRecord& record = records.emplace_back();
      record.key = run.key;
      const std::vector<TracePoint> trace = runs(plan_.study, run);
      if (trace.empty()) {
        record.result.status = Status::failed;
        continue;
      }
      record.result.cost = trace.back().cost;
      record.result.wall_seconds = trace.back().seconds;
      record.result.cpu_seconds = trace.back().seconds;
      record.trace = encode_trace(trace);
      if (!machine) continue;
      std::string cpu = "one processor";
      machine(run, record.result, cpu);
      if (!processors.contains(cpu)) processors[cpu] = writer.add_provenance({"", "", "", cpu, 1});
      record.result.provenance = processors[cpu];
    }
    writer.add_runs(records);
    return Results::of_folder(scratch_ / "");
  }

  Scratch scratch_;
  Plan plan_;
  Results results_;
  Observations observations_;
};

/// A run of one second that ends at this cost.
inline std::vector<TracePoint> costing(double cost) {
  return {{1, 1, cost}};
}

/// The level of a numeric setting.
inline double level_of(const Study& study, const PlannedRun& run, const std::string& key) {
  return parse_number(study.level(run, key)).value();
}

}  // namespace clrip::test
