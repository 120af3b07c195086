#include "analysis/repetition.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/observations.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"
#include "experiments/timing.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_differences_named = 10;

struct Repeated {
  const Study* study;
  PlannedRun run;
  const RunResult* result;
  std::string solution = {};

  [[nodiscard]] const Setup& setup() const { return study->setups[run.setup_index]; }
  [[nodiscard]] bool was_timed() const {
    return timed_by(*study, run, *result) != TimedBy::nothing;
  }
  [[nodiscard]] std::string outcome() const {
    return result->is_ok() ? "cost " + format_number(result->cost) : statuses.of(result->status);
  }
};

std::map<std::string, Repeated> stored_runs_of(const Study& study, const Results& results) {
  std::map<std::string, Repeated> runs;
  for (const PlannedRun& run : study.runs()) {
    const RunResult* result = results.find(run.key);
    const Setup& setup = study.setups[run.setup_index];
    if (result == nullptr) continue;
    runs.insert({fmt::format("{} {} {} {}", study.cases[run.case_index].instance.hex(), run.seed,
                             setup.label, setup.parameter_text()),
                 {&study, run, result}});
  }
  std::vector<Digest> keys;
  keys.reserve(runs.size());
  for (const auto& entry : runs) keys.push_back(entry.second.run.key);
  std::vector<std::string> solutions = results.texts(keys, Results::Text::solution);
  auto next = solutions.begin();
  for (auto& entry : runs) entry.second.solution = std::move(*next++);
  return runs;
}

bool is_revised(const Setup& before, const Setup& after) {
  const auto number = [](const Setup& setup) { return split(setup.revision, '+').front(); };
  return !before.is_external() && number(before) != number(after);
}

void compare_study(const Study& study, const Results& original, const Results& fresh,
                   Repetition& repetition) {
  const auto again = std::ranges::find(fresh.studies(), study.name, &Study::name);
  const auto before = stored_runs_of(study, original);
  const auto after = again == fresh.studies().end() ? std::map<std::string, Repeated>()
                                                    : stored_runs_of(*again, fresh);
  std::map<std::string, std::size_t> counts;
  std::vector<std::string> differences;
  std::size_t absent = 0;
  for (const auto& [name, old] : before) {
    const auto found = after.find(name);
    if (found == after.end()) {
      ++absent;
      continue;
    }
    const Repeated& now = found->second;
    if (old.result->status == now.result->status && old.solution == now.solution &&
        nearly_equal(old.result->cost, now.result->cost)) {
      ++counts["came out the same"];
    } else if (old.was_timed() || now.was_timed()) {
      ++counts["ended otherwise under a time limit, as they may"];
    } else if (is_revised(old.setup(), now.setup())) {
      ++counts["ended otherwise under a new revision of their algorithm, as they may"];
    } else {
      differences.push_back(
          fmt::format("differs: {}: {} before, {} now{}", study.describe(old.run), old.outcome(),
                      now.outcome(), old.outcome() == now.outcome() ? ", with other routes" : ""));
    }
  }
  // Where results steer a study, one that may differ can lead it to other runs.
  const bool is_steered = study.is_sequential() || study.command == "tune";
  const bool may_go_elsewhere =
      is_steered && !after.empty() &&
      (counts.size() > counts.count("came out the same") ||
       study.spec_text.find("cpu_seconds") != std::string::npos ||
       (study.command == "tune" &&
        std::ranges::any_of(before, [](const auto& one) { return one.second.was_timed(); })));
  if (may_go_elsewhere && absent > 0) counts["were not needed this time"] = absent;
  if (!may_go_elsewhere && absent > 0) counts["were not done again"] = absent;
  if (!differences.empty()) counts["should have been the same and are not"] = differences.size();
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [what, count] : counts) parts.push_back(fmt::format("{} {}", count, what));
  repetition.lines.push_back(fmt::format("{}: of {}, {}.", study.name,
                                         counted(before.size(), "run"),
                                         parts.empty() ? "none to compare" : join(parts, "; ")));
  std::ranges::move(first_few(differences, most_differences_named),
                    std::back_inserter(repetition.lines));
  if (!differences.empty() || (absent > 0 && !may_go_elsewhere)) repetition.is_faithful = false;
}

}  // namespace

Repetition compare_repetition(const Results& original, const Results& fresh) {
  Repetition repetition;
  for (const Study& study : original.studies()) compare_study(study, original, fresh, repetition);
  return repetition;
}

}  // namespace clrip
