#pragma once

#include <cmath>
#include <functional>
#include <numbers>
#include <optional>

#include "analysis/inference/claims.hpp"
#include "analysis/inference/findings.hpp"
#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/advice.hpp"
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

  /// Says which runs are not stored yet.
  using Missing = std::function<bool(const PlannedRun&)>;

  MadeUp(const SpecFile& spec, const Runs& runs, const Machine& machine = {},
         const Missing& missing = {})
      : plan_(make_plan(spec)),
        results_(store(runs, machine, missing)),
        observations_(plan_.study, results_) {}

  [[nodiscard]] const Observations& observations() const { return observations_; }
  [[nodiscard]] const Results& results() const { return results_; }
  [[nodiscard]] std::vector<Verdict> verdicts() const { return judge_claims(observations_); }
  [[nodiscard]] std::string findings() const { return join(analyse(observations_).findings, "\n"); }

  /// The headline, each point on a line of its own, and the spec.
  [[nodiscard]] std::string advice() const {
    const Advice advice = advice_on(plan_.study, analyse(observations_));
    std::string text = advice.headline();
    for (const Advice::Point& point : advice.points) text += '\n' + point.text;
    for (const Advice::Spec& spec : advice.specs) text += '\n' + spec.purpose + '\n' + spec.text;
    return text;
  }

  /// The answer to each claim, with commas between them.
  [[nodiscard]] std::string outcomes() const {
    std::vector<std::string> words;
    for (const Verdict& verdict : verdicts()) words.push_back(answers.of(verdict.as_run.answer));
    return join(words, ", ");
  }

 private:
  Results store(const Runs& runs, const Machine& machine, const Missing& missing) {
    StoreWriter writer(scratch_ / store_file_name);
    std::map<std::string, std::uint64_t> processors;
    std::vector<RunRecord> records;
    for (const PlannedRun& run : plan_.study.runs()) {
      if (missing && missing(run)) continue;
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
      record.solution = "[[0,0]]";  // Enough for the map of an instance with one retailer.
      if (!machine) continue;
      std::string cpu = "one processor";
      machine(run, record.result, cpu);
      if (!processors.contains(cpu)) processors[cpu] = writer.add_provenance({"", "", "", cpu, 1});
      record.result.provenance = processors[cpu];
    }
    writer.add_runs(records);
    store_plan(plan_, writer);
    return Results::of_folder(scratch_ / "");
  }

  Scratch scratch_;
  Plan plan_;
  Results results_;
  Observations observations_;
};

/// All that a page says of a verdict.
inline std::string reason_of(const Verdict& verdict) {
  return std::string(trim(explanation_of(verdict) + ' ' + evidence_of(verdict)));
}

/// CLRIP_MORE_STUDIES=10 makes the simulations of races ten times as large.
inline std::uint64_t studies_to_draw(std::uint64_t usual) {
  const char* factor = std::getenv("CLRIP_MORE_STUDIES");
  return usual * (factor == nullptr ? 1 : std::stoul(factor));
}

inline double normal_from(Random& random) {
  return std::sqrt(-2 * std::log(1 - random.unit())) *
         std::cos(2 * std::numbers::pi * random.unit());
}

/// A run of one second that ends at this cost.
inline std::vector<TracePoint> costing(double cost) {
  return {{1, 1, cost}};
}

/// The level of a numeric setting.
inline double level_of(const Study& study, const PlannedRun& run, const std::string& key) {
  return parse_number(study.level(run, key)).value();
}

}  // namespace clrip::test
