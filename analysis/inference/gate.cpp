#include "analysis/inference/gate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/design.hpp"
#include "analysis/inference/evidence.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Result = Gate::Result;

/// One algorithm of one study, with all its settings together.
struct Change {
  std::string study;
  std::string algorithm;
  Evidence evidence;
  std::size_t new_failures = 0;
};

std::size_t count_new_failures(const Sample& runs) {
  std::map<std::tuple<std::size_t, std::size_t, std::size_t>, bool> was_ok;
  std::size_t count = 0;
  for (const Observation* one : runs) {
    const auto [old_run, is_old] = was_ok.emplace(
        std::tuple(one->run.case_index, setup_pair_of(one->run), one->run.replicate), one->is_ok());
    count += !is_old && old_run->second && !one->is_ok() ? 1 : 0;
  }
  return count;
}

std::pair<Result, std::string> answer_to(const Change& change, double p, std::size_t comparisons,
                                         double margin) {
  const Evidence& one = change.evidence;
  const Difference& difference = one.difference;
  if (change.new_failures > 0)
    return {Result::worse,
            "worse: " + counted(change.new_failures, "run") + " failed that did not before"};
  if (difference.pairs() > 0 && difference.ties() == difference.pairs())
    return {Result::passed, "the same"};
  if (!one.unfairness.empty()) return {Result::not_judged, "no verdict. " + one.unfairness};
  if (difference.pairs() < fewest_pairs(comparisons))
    return {Result::not_judged, "not enough data: " + fewest_pairs_text(comparisons)};
  if (p >= significance) return {Result::passed, "no significant change"};
  if (margin > 0 && std::abs(difference.effect) <= margin)
    return {Result::passed, "within the margin"};
  if (!one.doubt_about_sign.empty())
    return {Result::passed, "within what a change in the machine's speed could explain"};
  return one.agrees() ? std::pair(Result::passed, "better") : std::pair(Result::worse, "worse");
}

}  // namespace

Gate judge_versions(const Versions& versions, const std::string& value, double margin) {
  const Assertion is_better{.kind = Assertion::Kind::better,
                            .value = value,
                            .subject = {{version_key, new_version}},
                            .rival = {{version_key, old_version}}};
  std::vector<Change> changes;
  std::vector<double> p_values;
  for (const std::string& name : versions.results.names_as_run()) {
    const Observations observations(versions.results.study_named(name), versions.results);
    for (const Group& algorithm : by_algorithm(observations, observations.compared())) {
      changes.push_back({name, algorithm.levels[0],
                         collect_evidence(observations, is_better, algorithm.members).front(),
                         count_new_failures(algorithm.members)});
      p_values.push_back(changes.back().evidence.difference.test.p);
    }
  }
  p_values = holm(p_values);

  Gate gate{.table = {"versions",
                      "The " + measure_in_words(value) + " of the new version against the old",
                      {"study", "algorithm", "change", "95% interval", "p (Holm)", "basis",
                       "the new one is"}}};
  gate.table.widths = {12, 12, 9, 18, 9, 12, 20};
  std::map<Result, std::vector<std::string>> names;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    const Change& change = changes[i];
    const Difference& difference = change.evidence.difference;
    const auto [result, words] = answer_to(change, p_values[i], changes.size(), margin);
    names[result].push_back(change.algorithm + " in " + change.study);
    gate.table.rows.push_back(
        {{change.study},
         {change.algorithm},
         difference.effect_cell(),
         {difference.interval_text()},
         p_cell(p_values[i], difference.pairs(), change.evidence.unfairness.empty()),
         {change.evidence.pairing.basis()},
         {words}});
  }
  gate.table.notes = versions.left_out;
  gate.summary = "The new version is not significantly worse.";
  for (const Result result : {Result::not_judged, Result::worse}) {
    if (!names.contains(result)) continue;
    gate.result = result;
    gate.summary = fmt::format("The new version {} for {}.",
                               result == Result::worse ? "is worse" : "cannot be judged",
                               listed(names[result]));
  }
  return gate;
}

}  // namespace clrip
