#include "analysis/inference/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/inference/design.hpp"
#include "analysis/statistics/descriptive.hpp"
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

bool tests_size(const Evidence& one) {
  return !one.is_step && (one.assertion->margin > 0 || !one.assertion->reported.empty());
}

std::size_t count_size_tests(const std::vector<Evidence>& evidence) {
  return std::max<std::size_t>(1, std::ranges::count_if(evidence, tests_size));
}

/// A difference within the margin counts as none, even where its sign is significant.
Answer answer_to(const Evidence& one, std::size_t comparisons) {
  if (one.difference.pairs() < fewest_pairs(comparisons) || !one.unfairness.empty())
    return Answer::inconclusive;
  const Assertion& claim = *one.assertion;
  const Interval gain = one.as_gain(*one.bounds);
  if (std::max(-gain.low, gain.high) < claim.margin) return Answer::no_difference;
  if (one.p < significance && one.doubt_about_sign.empty())
    return one.agrees() ? Answer::supported : Answer::contradicted;
  if (!one.is_step && !claim.reported.empty() && gain.high < std::ranges::min(claim.reported))
    return Answer::smaller_than_reported;
  return Answer::inconclusive;
}

/// A claim is as weak as its weakest comparison, and Answer lists the weakest first. Among equal
/// answers, the comparison that speaks most against the claim comes first.
auto order_of(const Evidence& one) {
  const bool is_beside_the_point = one.is_step && one.answer != Answer::contradicted;
  const double p = one.difference.test.p;
  return std::tuple(is_beside_the_point, one.answer,
                    one.unfairness.empty() && one.doubt_about_sign.empty(),
                    one.difference.pairs() >= fewest_pairs(1), one.agrees(), one.agrees() ? -p : p,
                    one.as_gain(one.difference.effect));
}

/// The blocks that would show the effect to be within the margin, or below the reported size.
std::optional<std::size_t> blocks_to_bound(const Evidence& one, std::size_t size_tests) {
  const std::optional<double> spread = standard_deviation(one.difference.by_block);
  if (!spread || !tests_size(one)) return std::nullopt;
  const double gain = one.as_gain(one.difference.effect);
  const Assertion& claim = *one.assertion;
  const double room = claim.reported.empty() ? claim.margin - std::abs(gain)
                                             : std::ranges::min(claim.reported) - gain;
  return pairs_to_detect(room, *spread, size_tests);
}

}  // namespace

Judgement judge(std::vector<Evidence> evidence) {
  std::vector<double> raw(evidence.size());
  std::ranges::transform(evidence, raw.begin(),
                         [](const Evidence& one) { return one.difference.test.p; });
  const std::vector<double> adjusted = holm(raw);
  const double risk = significance / static_cast<double>(count_size_tests(evidence));
  for (std::size_t i = 0; i < evidence.size(); ++i) {
    Evidence& one = evidence[i];
    one.p = adjusted[i];
    one.bounds = mean_interval(one.difference.by_block, risk);
    one.answer = answer_to(one, evidence.size());
  }
  std::ranges::stable_sort(evidence, {}, order_of);
  return {evidence.front().answer, std::move(evidence)};
}

std::optional<std::size_t> Judgement::blocks_to_decide() const {
  // One comparison is enough to refute the claim, but it takes them all to support it.
  constexpr std::size_t never = ~std::size_t{0};
  std::size_t to_refute = never;
  std::size_t to_support = 0;
  for (const Evidence& one : evidence) {
    const std::size_t for_sign = one.difference.pairs_to_show_sign(evidence.size()).value_or(never);
    const bool leans_right = one.as_gain(one.difference.effect) > 0;
    if (!leans_right) to_refute = std::min(to_refute, for_sign);
    if (!one.is_step) to_support = std::max(to_support, leans_right ? for_sign : never);
    to_refute =
        std::min(to_refute, blocks_to_bound(one, count_size_tests(evidence)).value_or(never));
  }
  const std::size_t blocks =
      std::max(std::min(to_refute, to_support), fewest_pairs(evidence.size()));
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
      if (std::ranges::any_of(evidence,
                              [](const Evidence& one) { return one.equal_time.has_value(); })) {
        std::vector<Evidence> cut(evidence.size());
        std::ranges::transform(evidence, cut.begin(), &Evidence::cut_short);
        verdict.at_equal_time = judge(std::move(cut));
      }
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
    const auto planned = [](const Evidence& one) { return one.pairing.planned_blocks; };
    const auto [fewest, most] = std::ranges::minmax_element(evidence, {}, planned);
    if (planned(*fewest) >= fewest_pairs(evidence.size())) continue;
    const Pairing& pairing = fewest->pairing;
    warnings.push_back(fmt::format(
        "The claim \"{}\" can never be {}: the plan has {} for it, where {}.", verdict.claim(),
        planned(*most) >= fewest_pairs(evidence.size()) ? "supported" : "decided",
        pairing.basis_of(pairing.planned_blocks), fewest_pairs_text(evidence.size())));
  }
  return warnings;
}

}  // namespace clrip
