#include "analysis/inference/verdict_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/inference/design.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Kind = Assertion::Kind;

std::string size_text(double size, const Assertion& part) {
  return format_number(size) + (is_compared_in_per_cent(part.value) ? "%" : "");
}

std::string signed_size(double size, const Assertion& part) {
  return (part.kind == Kind::rises ? '+' : '-') + size_text(size, part);
}

/// Such as " from 5 depots to 20 depots".
std::string stretch_of(const Evidence& one) {
  const auto& [later, earlier] = one.comparison.names;
  return fmt::format(" from {} to {}{}", earlier, later, one.place);
}

/// Names the one comparison that a sentence is about, where the claim has several.
std::string scope_of(const Evidence& one) {
  if (!one.has_runs()) return "";
  if (one.assertion->kind == Kind::best) return " against " + one.comparison.names[1] + one.place;
  return one.is_step ? stretch_of(one) : one.place;
}

/// Sentences after each other, without the empty ones.
std::string paragraph(std::vector<std::string> sentences) {
  std::erase(sentences, "");
  return join(sentences, " ");
}

/// Says where every comparison of a part found a smaller effect than its source, or a larger one.
std::string size_against_source(const Judgement& judgement, const Assertion& part, bool is_named) {
  if (part.reported.empty()) return "";
  bool is_smaller = true;
  bool is_larger = true;
  for (const Evidence& one : judgement.evidence) {
    if (one.assertion != &part || one.is_step) continue;
    const Interval gain = one.gains();
    is_smaller = is_smaller && gain.high < std::ranges::min(part.reported);
    is_larger = is_larger && gain.low > std::ranges::max(part.reported);
  }
  if (!is_smaller && !is_larger) return "";
  return fmt::format("The effect{} is {} than reported.",
                     is_named ? " on " + measure_in_words(part.value) : "",
                     is_smaller ? "smaller" : "larger");
}

std::string contradiction_in(const Evidence& one) {
  const Assertion& part = *one.assertion;
  if (!part.is_trend())
    return fmt::format("{} has the lower {}{}.", one.comparison.names[1],
                       measure_in_words(part.value), one.place);
  return fmt::format("The {} {}{}.", measure_in_words(part.value),
                     part.kind == Kind::falls ? "rises" : "falls", scope_of(one));
}

std::string sameness_in(const Judgement& judgement) {
  const Evidence& first = judgement.evidence.front();
  const Assertion& part = *first.assertion;
  const bool holds_for_all = std::ranges::all_of(judgement.evidence, [&](const Evidence& one) {
    return one.assertion != &part || one.is_step || one.answer == Answer::no_difference;
  });
  return fmt::format("Within {} either way{}{}.", size_text(part.margin, part),
                     holds_for_all ? "" : scope_of(first),
                     part.reported.empty()
                         ? ""
                         : fmt::format(", so the {} reported is ruled out",
                                       size_text(std::ranges::min(part.reported), part)));
}

const char* effect_noun(const Assertion& part) {
  return !part.is_trend() ? "gain" : part.kind == Kind::falls ? "fall" : "rise";
}

std::string shortfall_in(const Evidence& one) {
  const Assertion& part = *one.assertion;
  const std::string reported = size_text(std::ranges::min(part.reported), part);
  if (!one.agrees())
    return fmt::format("No {} was seen, and the {} reported is ruled out.", effect_noun(part),
                       reported);
  // Rounded up to a tenth, so that the sentence stays true.
  const std::string most = size_text(std::max(0.1, std::ceil(10 * one.gains().high) / 10), part);
  return fmt::format("Any {} is below {}, so the {} reported is ruled out.", effect_noun(part),
                     most, reported);
}

std::string doubt_in(const Judgement& judgement) {
  const Evidence& one = judgement.evidence.front();
  const Comparison& comparison = one.comparison;
  if (std::string objection = comparison.objection(); !objection.empty()) return objection;
  // Failed runs alone keep this comparison from counting as no difference.
  if (comparison.difference.is_within(one.assertion->margin)) {
    return fmt::format("Within {} either way where both had a result, but {}.",
                       size_text(one.assertion->margin, *one.assertion),
                       comparison.failures[comparison.fails_more[0] ? 0 : 1]);
  }
  const std::optional<std::size_t> needed = judgement.blocks_to_decide();
  const bool wants_margin = comparison.difference.interval && one.assertion->margin == 0 &&
                            !is_practical(comparison.pairing, needed);
  return blocks_needed_text(comparison.pairing, needed) +
         (wants_margin ? " To test whether the difference matters, give the claim a margin." : "");
}

std::string explain(const Verdict& verdict) {
  const Judgement& judgement = verdict.as_run;
  switch (judgement.answer) {
    case Answer::not_testable:
      return verdict.spec->not_testable;
    case Answer::contradicted:
      return contradiction_in(judgement.evidence.front());
    case Answer::no_difference:
      return sameness_in(judgement);
    case Answer::smaller_than_reported:
      return shortfall_in(judgement.evidence.front());
    case Answer::inconclusive:
      return doubt_in(judgement);
    case Answer::supported:
      break;
  }
  std::vector<std::string> sentences;
  for (const Assertion& part : verdict.spec->parts)
    sentences.push_back(size_against_source(judgement, part, verdict.spec->parts.size() > 1));
  return paragraph(sentences);
}

/// A claim of several parts fails with one of them, but its other parts deserve their due.
std::string parts_that_hold(const Verdict& verdict) {
  const Judgement& judgement = verdict.as_run;
  if (judgement.answer == Answer::supported || judgement.evidence.empty()) return "";
  std::vector<std::string> values;
  for (const Assertion& part : verdict.spec->parts) {
    if (judgement.weakest_of(part).answer == Answer::supported)
      values.push_back(measure_in_words(part.value));
  }
  return values.empty() ? "" : "The part on " + join(values, " and ") + " holds.";
}

/// Such as "the CPU time of eea is 12,870 times that of hm with 5 depots".
std::string finding_of(const Evidence& one) {
  const Difference& difference = one.comparison.difference;
  if (difference.pairs() == 0) return "nothing is known of the " + comparison_of(one);
  const std::string value = measure_in_words(one.assertion->value);
  const std::string size = difference.effect_text().substr(difference.is_ratio() ? 0 : 1);
  const bool is_up = difference.effect > 0;
  if (one.assertion->is_trend()) {
    const std::string move = difference.is_ratio()    ? "rises to " + size + " as much"
                             : difference.effect == 0 ? "does not change"
                                                      : (is_up ? "rises by " : "falls by ") + size;
    return fmt::format("the {} {}{}", value, move, stretch_of(one));
  }
  const std::string relation = difference.is_ratio()    ? size
                               : difference.effect == 0 ? "the same as"
                                                        : size + (is_up ? " above" : " below");
  return fmt::format("the {} of {} is {} that of {}{}", value, one.comparison.names[0], relation,
                     one.comparison.names[1], one.place);
}

/// What becomes of `one`, a comparison of the judgement at equal time. `timed` is one whose CPU
/// times differ, and is `one` if that is such.
std::string equal_time_text(const Verdict& verdict, const Evidence& one, const Evidence& timed) {
  const Answer cut = verdict.at_equal_time.value().answer;
  const EqualTime& equal = timed.equal_time.value();
  const std::string times = equal.ratio_text() + timed.place + '.';
  if (!equal.comparison.unfairness.empty())
    return times + " They ran on unequal machines, so there is no figure at equal time.";
  if (one.equal_time && equal.unsolved > 0) return times + ' ' + equal.why_not_text();
  const Difference& difference = one.comparison.difference;
  const bool is_changed = cut != verdict.as_run.answer;
  return paragraph(
      {fmt::format(
           "{} At equal time {}{}{}.", times,
           one.equal_time ? "the difference is " + difference.effect_text() : finding_of(one),
           difference.interval ? " (95% interval " + difference.interval_text() + ')' : "",
           is_changed ? ", and the verdict is " + in_quotes(answers.of(cut)) : ""),
       is_changed ? one.comparison.objection() : ""});
}

/// Where the verdict changes at equal time, this quotes the comparison that decides it there.
/// Otherwise it quotes the first whose CPU times differ.
std::string equal_time_in_full(const Verdict& verdict) {
  if (!verdict.at_equal_time) return "";
  const Judgement& cut = *verdict.at_equal_time;
  const auto unequal = std::ranges::find_if(
      verdict.as_run.evidence, [](const Evidence& one) { return one.equal_time.has_value(); });
  if (!unequal->comparison.unfairness.empty()) return "";
  const Evidence& one =
      cut.answer != verdict.as_run.answer ? cut.evidence.front() : cut.counterpart_of(*unequal);
  const Evidence& timed = one.equal_time ? one : *unequal;
  const bool is_another = timed.subject != verdict.as_run.evidence.front().subject;
  return (is_another ? "In another comparison, " : "") + equal_time_text(verdict, one, timed);
}

/// Nothing where equal time makes no difference to the verdict.
std::string equal_time_in_short(const Verdict& verdict) {
  if (!verdict.at_equal_time || verdict.at_equal_time->answer == verdict.as_run.answer) return "";
  const Evidence& decisive = verdict.as_run.evidence.front();
  if (!decisive.comparison.unfairness.empty()) return "";
  if (decisive.equal_time && decisive.equal_time->comparison.difference.pairs() == 0)
    return decisive.equal_time->ratio_text() + '.';
  return "At equal time: " + answers.of(verdict.at_equal_time->answer) + '.';
}

}  // namespace

std::string comparison_of(const Evidence& one) {
  if (!one.has_runs()) return one.subject;
  const std::string value = measure_in_words(one.assertion->value);
  if (one.assertion->is_trend()) return value + stretch_of(one);
  return fmt::format("{} of {} against {}{}", value, one.comparison.names[0],
                     one.comparison.names[1], one.place);
}

std::string explanation_of(const Verdict& verdict) {
  return paragraph({explain(verdict), equal_time_in_short(verdict)});
}

std::string evidence_of(const Verdict& verdict) {
  const Judgement& judgement = verdict.as_run;
  if (judgement.evidence.empty()) return "";
  const Evidence& one = judgement.evidence.front();
  // A p-value beside the reason for having no verdict would be read as one.
  if (one.answer == Answer::inconclusive && !one.comparison.objection().empty()) return "";
  if (!one.has_runs()) return "There are no runs to compare.";
  const std::string which =
      judgement.evidence.size() == 1
          ? "In its comparison"
          : fmt::format("In the decisive one of its {} comparisons", judgement.evidence.size());
  return paragraph({fmt::format("{}, {} ({}).{}", which, finding_of(one), one.comparison.figures(),
                                one.comparison.caveats()),
                    parts_that_hold(verdict), equal_time_in_full(verdict)});
}

std::string reported_effect(const Assertion& part) {
  if (part.reported.empty()) return "";
  const auto [least, most] = std::ranges::minmax(part.reported);
  return signed_size(least, part) + (least == most ? "" : " to " + signed_size(most, part));
}

std::string reported_effects(const Verdict& verdict) {
  std::vector<std::string> texts;
  for (const Assertion& part : verdict.spec->parts) {
    if (part.reported.empty()) continue;
    const bool is_named = verdict.spec->parts.size() > 1 || part.value != "cost";
    texts.push_back((is_named ? measure_in_words(part.value) + ' ' : "") + reported_effect(part));
  }
  return join(texts, "; ");
}

std::string measured_effect(const Verdict& verdict) {
  if (verdict.as_run.evidence.empty()) return "";
  const Evidence& one = verdict.as_run.evidence.front();
  const Difference& difference = one.comparison.difference;
  return difference.pairs() == 0
             ? ""
             : comparison_of(one) + ": " + difference.effect_and_interval_text();
}

}  // namespace clrip
