#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/evidence.hpp"

namespace clrip {

/// The answer that a claim's comparisons give together.
struct Judgement {
  Answer answer = Answer::not_testable;
  /// The decisive comparison first: of those that give the answer, the one with the least gain.
  std::vector<Evidence> evidence = {};

  /// The evidence on the same two sides as `other`, which is of the same claim.
  [[nodiscard]] const Evidence& counterpart_of(const Evidence& other) const;

  /// The comparison of that part of the claim which speaks least for it.
  [[nodiscard]] const Evidence& weakest_of(const Assertion& part) const;

  /// For an inconclusive claim, about how many blocks would give the nearest answer, if the effects
  /// and their spread stayed as seen. Empty where no number would, or the spread is unknown.
  [[nodiscard]] std::optional<std::size_t> blocks_to_decide() const;
};

/// Adjusts the comparisons together, and answers each and the whole. Needs at least one.
Judgement judge(std::vector<Evidence> evidence);

/// It points into the study, which must outlive it.
struct Verdict {
  const Study* study = nullptr;
  const ClaimSpec* spec = nullptr;
  std::string wording;
  std::vector<std::string> reading;  ///< Its level of each key in the claim's `separately_for`.
  Judgement as_run = {};
  /// Set where some of the settings compared differ in CPU time by more than half. Those are then
  /// compared at equal time, and the others as run.
  std::optional<Judgement> at_equal_time = std::nullopt;

  /// The wording, with the reading in brackets.
  [[nodiscard]] std::string claim() const;
};

std::vector<Verdict> judge_claims(const Observations& observations);

/// A sentence on each claim for which the study plans too few instances, whatever the runs give.
std::vector<std::string> undecidable_claims(const Study& study);

}  // namespace clrip
