#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/difference.hpp"

namespace clrip {

/// One side of a comparison: a setting, or any other set of runs.
struct Side {
  std::string name;
  Sample runs;
};

/// Two sides on the instances that both have results for. The advice, the ranking, the verdicts and
/// the version gate all say what a Comparison says, so they cannot disagree. No third setting has a
/// part in it, except through `adjust_together`.
struct Comparison {
  /// `withheld` is for a difference, or the lack of one, that `objection` explains.
  enum class Outcome { too_few, withheld, open, first_lower, second_lower };

  std::array<std::string, 2> names = {};
  Pairing pairing = {};
  Difference difference = {};  ///< The first side less the second.
  /// For each side with failed runs, such as "mine failed on 8 of 16 instances".
  std::array<std::string, 2> failures = {};
  /// Why it can give no answer at all, or none about its sign; see fairness.hpp.
  std::string unfairness = {};
  std::string doubt_about_sign = {};
  std::string unrecorded = {};  ///< Such as "hm does not record metrics.carbon."
  /// For each side, whether it is shown to fail more often than the other. Where the study has a
  /// `max_failure_rate`, it is whether it fails more often than both the other and that.
  std::array<bool, 2> fails_more = {};

  [[nodiscard]] Outcome outcome() const;
  /// Whether the sides are shown to differ by less than the margin. One that fails more is never
  /// that close.
  [[nodiscard]] bool is_within(double margin) const;
  /// Whole sentences on why the figures allow no verdict: the machine could explain them, or the
  /// lower side fails more. Empty where there is no such reason.
  [[nodiscard]] std::string objection() const;

  /// The p-value, or why it would mean nothing.
  [[nodiscard]] Cell p_cell() const;
  /// Such as "95% interval +0.12% to +0.27%; p 0.003; 20 instances, 2 ties".
  [[nodiscard]] std::string figures() const;
  /// Whole sentences, each after a space; empty where there is nothing to add.
  [[nodiscard]] std::string caveats() const;
};

/// `value` names what is compared. A `measure` takes the place of its ordinary one.
Comparison compare(const Observations& observations, const Side& first, const Side& second,
                   const std::string& value, Measure measure = {});

/// The share of the stored runs that failed; 0 where there are none.
double failure_rate(const Sample& runs);

/// Such as "failed on 8 of 16 instances"; empty where no run failed.
std::string failure_text(const Sample& runs);

}  // namespace clrip
