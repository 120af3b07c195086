#include "analysis/inference/gate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/comparison.hpp"
#include "analysis/inference/design.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Result = Gate::Result;

constexpr std::size_t most_parts_named = 4;

/// The new version against the old on some runs.
struct Change {
  std::string part;  ///< Such as "mode=careful at retailers=100"; empty for a whole algorithm.
  Comparison comparison;
  std::size_t new_failures = 0;
  Result result = Result::passed;
  std::string words = {};
};

/// One algorithm of one study.
struct Subject {
  std::string study;
  std::string algorithm;
  Change whole;
  std::vector<Change> parts;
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

/// Compares the versions on a joint study.
class Examiner {
 public:
  Examiner(const Observations& observations, std::string value)
      : observations_(observations), value_(std::move(value)) {}

  [[nodiscard]] Subject examine(const Group& algorithm) const {
    Subject subject{
        observations_.study().name, algorithm.levels[0], change_on({"", algorithm.members}), {}};
    std::vector<std::string> keys = setup_keys(observations_.study());
    std::erase(keys, version_key);
    std::erase(keys, "algorithm");
    const std::vector<Group> settings = observations_.group(algorithm.members, keys);
    std::vector<Side> parts = kinds_of_instance(algorithm.members, "");
    for (const Group& setting : settings) {
      if (settings.size() == 1) break;
      const std::string name = describe_levels(keys, setting.levels);
      parts.push_back({name, setting.members});
      std::ranges::move(kinds_of_instance(setting.members, name + " at "),
                        std::back_inserter(parts));
    }
    for (const Side& part : parts) subject.parts.push_back(change_on(part));
    return subject;
  }

 private:
  [[nodiscard]] Change change_on(const Side& part) const {
    const auto side_of = [&](const char* version) {
      return Side{fmt::format("the {} version", version),
                  observations_.select(part.runs, {{version_key, version}})};
    };
    Change change{part.name,
                  compare(observations_, side_of(new_version), side_of(old_version), value_),
                  count_new_failures(part.runs)};
    // That the old version failed elsewhere does not excuse a loss where it did not.
    change.comparison.fails_more.back() = false;
    return change;
  }

  /// The runs at each level of each size and each axis of the model.
  [[nodiscard]] std::vector<Side> kinds_of_instance(const Sample& runs,
                                                    const std::string& prefix) const {
    std::vector<std::string> keys = {"retailers", "depots"};
    for (const Factor& factor : factors_of(observations_, runs)) {
      if (factor.is_of_instances && !factor.is_size()) keys.push_back(factor.keys.front());
    }
    std::vector<Side> kinds;
    for (const std::string& key : keys) {
      for (Side& kind : testable_levels(runs, key)) {
        const bool is_new = kind.runs.size() < runs.size() &&
                            std::ranges::find(kinds, kind.runs, &Side::runs) == kinds.end();
        if (is_new) kinds.push_back({prefix + kind.name, std::move(kind.runs)});
      }
    }
    return kinds;
  }

  /// A set of files may have each size only once. So from the largest down, sizes are joined until
  /// there are enough instances for a test. The smallest ones may be too few.
  [[nodiscard]] std::vector<Side> testable_levels(const Sample& runs,
                                                  const std::string& key) const {
    std::vector<Group> levels = observations_.group(runs, {&key, 1});
    const bool can_join = Factor{{key}}.is_size();
    std::vector<Side> joined;
    while (!levels.empty()) {
      const std::string largest = levels.back().levels[0];
      Side& side = joined.emplace_back();
      do {
        const std::string& level = levels.back().levels[0];
        side.name = fmt::format("{}={}{}", key, level, level == largest ? "" : " to " + largest);
        std::ranges::copy(levels.back().members, std::back_inserter(side.runs));
        levels.pop_back();
      } while (can_join && !levels.empty() &&
               pair_up(observations_, {side.runs}, value_).planned_blocks < fewest_pairs);
      std::ranges::sort(side.runs);
    }
    return joined;
  }

  const Observations& observations_;
  std::string value_;
};

std::pair<Result, std::string> answer_to(const Change& change, double margin) {
  const Comparison& comparison = change.comparison;
  const Difference& difference = comparison.difference;
  if (change.new_failures > 0)
    return {Result::worse,
            "worse: " + counted(change.new_failures, "run") + " failed that did not before"};
  if (difference.pairs() > 0 && difference.ties() == difference.pairs())
    return {Result::passed, "the same"};
  if (!comparison.unfairness.empty())
    return {Result::not_judged, "no verdict. " + comparison.unfairness};
  if (!difference.interval) return {Result::not_judged, "not enough data: " + fewest_pairs_text()};
  if (!difference.is_significant()) return {Result::passed, "no significant change"};
  if (std::abs(difference.effect) <= margin) return {Result::passed, "within the margin"};
  if (!comparison.doubt_about_sign.empty())
    return {Result::passed, "within what a change in the machine's speed could explain"};
  return difference.effect < 0 ? std::pair(Result::passed, "better")
                               : std::pair(Result::worse, "worse");
}

/// A test at 5% calls an unchanged version worse in 2.5% of studies, and better in the other 2.5%.
/// So the wholes can be adjusted apart from the parts, and the false alarms stay within 5%.
void answer_together(const std::vector<Change*>& changes, double margin) {
  std::vector<Difference*> family;
  family.reserve(changes.size());
  for (Change* change : changes) family.push_back(&change->comparison.difference);
  adjust_together(family);
  for (Change* change : changes)
    std::tie(change->result, change->words) = answer_to(*change, margin);
}

/// Such as "mode=careful; retailers=100". A part within one that is named is left out.
std::string worse_parts_of(const Subject& subject) {
  std::vector<std::string> names;
  for (const Change& part : subject.parts) {
    const bool is_covered = std::ranges::any_of(names, [&](const std::string& name) {
      return part.part.starts_with(name + " at ") || part.part.ends_with(" at " + name);
    });
    if (part.result == Result::worse && !is_covered) names.push_back(part.part);
  }
  return join(first_few(std::move(names), most_parts_named), "; ");
}

std::vector<Cell> row_of(const Subject& subject, const Change& change) {
  const Comparison& comparison = change.comparison;
  return {{subject.study},
          {change.part.empty() ? subject.algorithm : subject.algorithm + ", " + change.part},
          comparison.difference.effect_cell(),
          comparison.difference.interval_cell(),
          comparison.p_cell(),
          {comparison.pairing.basis()},
          {change.words}};
}

Table empty_table(std::string name, std::string title, const char* subject) {
  return {
      .name = std::move(name),
      .title = std::move(title),
      .header = {"study", subject, "change", "95% interval", "p (Holm)", "basis", "the new one is"},
      .keys = 2};
}

Table table_of_parts(const std::vector<Subject>& subjects) {
  std::vector<std::pair<const Subject*, const Change*>> parts;
  for (const Subject& subject : subjects) {
    for (const Change& part : subject.parts) parts.emplace_back(&subject, &part);
  }
  sort_falling(parts, [](const auto& part) { return part.second->comparison.difference.effect; });
  sort_falling(parts, [](const auto& part) { return part.second->result == Result::worse; });
  Table table =
      empty_table("versions-parts", "By setting, size and model, the worst first", "part");
  for (const auto& [subject, part] : parts) table.rows.push_back(row_of(*subject, *part));
  return table;
}

}  // namespace

Gate judge_versions(const Versions& versions, const std::string& value, double margin) {
  std::vector<Subject> subjects;
  for (const std::string& name : versions.results.names_as_run()) {
    const Observations observations(versions.results.study_named(name), versions.results);
    for (const Group& algorithm : by_algorithm(observations, observations.compared()))
      subjects.push_back(Examiner(observations, value).examine(algorithm));
  }
  std::vector<Change*> wholes;
  std::vector<Change*> parts;
  for (Subject& subject : subjects) {
    wholes.push_back(&subject.whole);
    for (Change& part : subject.parts) parts.push_back(&part);
  }
  answer_together(wholes, margin);
  answer_together(parts, margin);

  Gate gate{
      .table = empty_table("versions",
                           "The " + measure_in_words(value) + " of the new version against the old",
                           "algorithm"),
      .parts = table_of_parts(subjects)};
  gate.table.notes = versions.left_out;
  std::map<Result, std::vector<std::string>> names;
  for (Subject& subject : subjects) {
    Change& whole = subject.whole;
    const std::string worse_parts = worse_parts_of(subject);
    if (whole.result != Result::worse && !worse_parts.empty()) {
      whole.result = Result::worse;
      whole.words = "worse with " + worse_parts;
    }
    names[whole.result].push_back(subject.algorithm + " in " + subject.study +
                                  (worse_parts.empty() ? "" : " (" + worse_parts + ')'));
    gate.table.rows.push_back(row_of(subject, whole));
  }
  if (names.contains(Result::worse)) {
    gate.result = Result::worse;
    gate.summary = "The new version is worse for " + listed(names[Result::worse]) + '.';
  } else if (!versions.unfinished.empty()) {
    gate.result = Result::not_judged;
    gate.summary = "The new version cannot be judged: " + listed(versions.unfinished) + '.';
  } else if (names.contains(Result::not_judged)) {
    gate.result = Result::not_judged;
    gate.summary =
        "The new version cannot be judged for " + listed(names[Result::not_judged]) + '.';
  } else {
    gate.summary = "The new version is not significantly worse.";
  }
  return gate;
}

}  // namespace clrip
