#include "analysis/inference/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/inference/design.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::string wording_of(const ClaimSpec& claim) {
  if (!claim.text.empty()) return claim.text;
  std::vector<std::string> parts;
  for (const Assertion& part : claim.parts) {
    const std::string subject = describe_levels(part.subject);
    if (part.is_trend()) {
      parts.push_back(fmt::format("{} {} along {}", measure_in_words(part.value),
                                  Assertion::kinds.of(part.kind), part.axis));
    } else if (part.kind == Assertion::Kind::best) {
      parts.push_back(fmt::format("{} has the lowest {}", subject, measure_in_words(part.value)));
    } else {
      parts.push_back(fmt::format("{} has a lower {} than {}", subject,
                                  measure_in_words(part.value), describe_levels(part.rival)));
    }
  }
  return join(parts, ", and ");
}

/// A difference within the margin counts as none, even where its sign is significant.
Answer answer_to(const Evidence& one) {
  using Outcome = Comparison::Outcome;
  const Assertion& claim = *one.assertion;
  if (one.comparison.is_within(claim.margin)) return Answer::no_difference;
  const Outcome outcome = one.comparison.outcome();
  if (outcome == Outcome::first_lower || outcome == Outcome::second_lower)
    return one.agrees() ? Answer::supported : Answer::contradicted;
  if (outcome == Outcome::open && !one.is_step && !claim.reported.empty() &&
      one.gains().high < std::ranges::min(claim.reported))
    return Answer::smaller_than_reported;
  return Answer::inconclusive;
}

/// A claim is as weak as its weakest comparison, and Answer lists the weakest first. Among equal
/// answers, the least gain comes first. Gains in two parts of a claim have different units, so the
/// earlier part goes before the later.
auto order_of(const Evidence& one) {
  const bool is_beside_the_point = one.is_step && one.answer != Answer::contradicted;
  const Difference& difference = one.comparison.difference;
  return std::tuple(is_beside_the_point, one.answer, one.comparison.objection().empty(),
                    difference.interval.has_value(), one.assertion, one.as_gain(difference.effect));
}

/// The blocks that would show the effect to be within the margin, or below the reported size.
std::optional<std::size_t> blocks_to_bound(const Evidence& one, std::size_t comparisons) {
  const Assertion& claim = *one.assertion;
  const Difference& difference = one.comparison.difference;
  if (one.is_step) return std::nullopt;
  if (!claim.reported.empty()) {
    const double least = std::ranges::min(claim.reported);
    if (one.as_gain(difference.effect) >= least) return std::nullopt;
    return difference.pairs_to_tell_from(one.as_gain(least), comparisons);
  }
  if (std::abs(difference.effect) >= claim.margin) return std::nullopt;
  return difference.pairs_to_tell_from(std::copysign(claim.margin, difference.effect), comparisons);
}

/// The same evidence at equal time; empty where no comparison's CPU times differ.
std::vector<Evidence> cut_short(std::vector<Evidence> evidence) {
  bool times_differ = false;
  for (Evidence& one : evidence) {
    if (!one.equal_time) continue;
    one.comparison = one.equal_time->comparison;
    times_differ = true;
  }
  if (!times_differ) evidence.clear();
  return evidence;
}

}  // namespace

Judgement judge(std::vector<Evidence> evidence) {
  std::vector<Difference*> family;
  family.reserve(evidence.size());
  for (Evidence& one : evidence) family.push_back(&one.comparison.difference);
  adjust_together(family);
  for (Evidence& one : evidence) one.answer = answer_to(one);
  std::ranges::stable_sort(evidence, {}, order_of);
  return {evidence.front().answer, std::move(evidence)};
}

const Evidence& Judgement::counterpart_of(const Evidence& other) const {
  return *std::ranges::find_if(evidence, [&](const Evidence& one) {
    return one.assertion == other.assertion && one.subject == other.subject;
  });
}

const Evidence& Judgement::weakest_of(const Assertion& part) const {
  return *std::ranges::find(evidence, &part, &Evidence::assertion);
}

std::optional<std::size_t> Judgement::blocks_to_decide() const {
  // One comparison is enough to refute the claim, but it takes them all to support it.
  constexpr std::size_t never = ~std::size_t{0};
  std::size_t to_refute = never;
  std::size_t to_support = 0;
  for (const Evidence& one : evidence) {
    const std::size_t for_sign =
        one.comparison.difference.pairs_to_tell_from(0, evidence.size()).value_or(never);
    if (!one.agrees()) to_refute = std::min(to_refute, for_sign);
    if (!one.is_step) to_support = std::max(to_support, one.agrees() ? for_sign : never);
    to_refute = std::min(to_refute, blocks_to_bound(one, evidence.size()).value_or(never));
  }
  const std::size_t blocks = std::min(to_refute, to_support);
  return blocks == never ? std::nullopt : std::optional(blocks);
}

std::string Verdict::claim() const {
  const std::string place = describe_levels(spec->separately_for, reading);
  return place.empty() ? wording : wording + " (" + place + ')';
}

std::vector<Verdict> judge_claims(const Observations& observations) {
  const Study& study = observations.study();
  std::vector<Verdict> verdicts;
  for (const ClaimSpec& claim : study.claims) {
    for (const Group& group : observations.strata(observations.compared(), claim.separately_for)) {
      Verdict& verdict =
          verdicts.emplace_back(Verdict{&study, &claim, wording_of(claim), group.levels});
      if (!claim.not_testable.empty()) continue;
      std::vector<Evidence> evidence;
      for (const Assertion& part : claim.parts) {
        std::ranges::move(collect_evidence(observations, part, group.members),
                          std::back_inserter(evidence));
      }
      if (std::vector<Evidence> cut = cut_short(evidence); !cut.empty())
        verdict.at_equal_time = judge(std::move(cut));
      verdict.as_run = judge(std::move(evidence));
    }
  }
  return verdicts;
}

std::vector<std::string> undecidable_claims(const Study& study) {
  std::vector<std::string> warnings;
  if (study.claims.empty()) return warnings;
  const Results nothing_yet({});
  for (const Verdict& verdict : judge_claims(Observations(study, nothing_yet))) {
    const std::vector<Evidence>& evidence = verdict.as_run.evidence;
    if (evidence.empty()) continue;
    const auto planned = [](const Evidence& one) { return one.comparison.pairing.planned_blocks; };
    const auto [fewest, most] = std::ranges::minmax_element(evidence, {}, planned);
    if (planned(*fewest) >= fewest_pairs) continue;
    const Pairing& pairing = fewest->comparison.pairing;
    warnings.push_back(
        fmt::format("The claim \"{}\" can never be {}: the plan has {} for it, where {}.",
                    verdict.claim(), planned(*most) >= fewest_pairs ? "supported" : "decided",
                    pairing.basis_of(pairing.planned_blocks), fewest_pairs_text()));
  }
  return warnings;
}

}  // namespace clrip
