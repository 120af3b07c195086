#include "analysis/inference/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/inference/fairness.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/text.hpp"
#include "experiments/dropping.hpp"

namespace clrip {
namespace {

/// A sentence on the first side whose finished runs all lack the value, or nothing.
std::string lack_of_value(const Observations& observations, const std::array<const Side*, 2>& sides,
                          const std::string& value) {
  // These depend on the instance's reference, and not on what a solver records.
  if (value == "gap" || value == "reference" || value == "bound_gap") return "";
  for (const Side* side : sides) {
    if (Tally(side->runs).ok > 0 && values_of(side->runs, observations.measure(value)).empty())
      return fmt::format("{} does not record {}.", side->name, value);
  }
  return "";
}

}  // namespace

Comparison compare(const Observations& observations, const Side& first, const Side& second,
                   const std::string& value, Measure measure) {
  const std::vector<Sample> runs = {first.runs, second.runs};
  Comparison comparison{{first.name, second.name},
                        pair_up(observations, runs, value, std::move(measure))};
  comparison.difference = Difference(comparison.pairing, 0, 1);
  const Study& study = observations.study();
  for (std::size_t side = 0; side < 2; ++side) {
    const std::size_t worse = comparison.pairing.less_reliable_on[side];
    const std::size_t better = comparison.pairing.less_reliable_on[1 - side];
    comparison.fails_more[side] =
        study.max_failure_rate < 0
            ? is_shown_to_fail_more(worse, better, 1, study.is_sequential())
            : worse > better && failure_rate(runs[side]) > study.max_failure_rate;
    if (const std::string text = failure_text(runs[side]); !text.empty())
      comparison.failures[side] = comparison.names[side] + ' ' + text;
  }
  comparison.unfairness = unequal_means(observations, runs, {first.name, second.name}, value);
  if (comparison.pairing.blocks.empty())
    comparison.unrecorded = lack_of_value(observations, {&first, &second}, value);
  if (comparison.difference.is_significant())
    comparison.doubt_about_sign =
        doubt_about_sign(observations, runs, value, comparison.difference.effect);
  return comparison;
}

double failure_rate(const Sample& runs) {
  const Tally tally(runs);
  return static_cast<double>(tally.failed) /
         std::max(1.0, static_cast<double>(tally.ok + tally.failed));
}

std::string failure_text(const Sample& runs) {
  std::set<std::size_t> cases;
  std::set<std::size_t> failed_cases;
  Tally tally;
  for (const Observation* one : runs) {
    if (one->result == nullptr) continue;
    tally.add(*one);
    cases.insert(one->run.case_index);
    if (!one->is_ok()) failed_cases.insert(one->run.case_index);
  }
  if (tally.failed == 0) return "";
  const std::size_t stored = tally.ok + tally.failed;
  return fmt::format(
      "failed on {} of {}{}", failed_cases.size(), counted(cases.size(), "instance"),
      stored == cases.size() ? "" : fmt::format(" ({} of {} runs)", tally.failed, stored));
}

Comparison::Outcome Comparison::outcome() const {
  if (!objection().empty()) return Outcome::withheld;
  if (!difference.interval) return Outcome::too_few;
  if (!difference.is_significant()) return Outcome::open;
  return difference.effect < 0 ? Outcome::first_lower : Outcome::second_lower;
}

bool Comparison::is_within(double margin) const {
  return unfairness.empty() && !fails_more[0] && !fails_more[1] && difference.is_within(margin);
}

std::string Comparison::objection() const {
  if (!unrecorded.empty()) return "No verdict. " + unrecorded;
  if (!unfairness.empty()) return no_verdict_text(unfairness);
  if (!difference.is_significant()) return "";
  if (!doubt_about_sign.empty()) return no_verdict_text(doubt_about_sign);
  const std::size_t lower = difference.effect < 0 ? 0 : 1;
  if (!fails_more[lower]) return "";
  return fmt::format("No verdict. {}, so its lead over {} holds only where it had a result.",
                     failures[lower], names[1 - lower]);
}

Cell Comparison::p_cell() const {
  if (outcome() == Outcome::withheld) return {"no verdict"};
  return difference.interval ? Cell{p_text(difference.p), difference.p} : Cell{"not enough data"};
}

std::string Comparison::figures() const {
  std::string basis = pairing.basis() + ", " + counted(difference.ties(), "tie");
  if (!difference.interval) return basis;
  return fmt::format("95% interval {}; p {}; {}", difference.interval_text(), p_text(difference.p),
                     basis);
}

std::string Comparison::caveats() const {
  std::string text = pairing.caveats();
  for (const std::string& failure : failures) {
    if (!failure.empty()) text += ' ' + failure + '.';
  }
  return text;
}

}  // namespace clrip
