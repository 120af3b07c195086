#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/equal_time.hpp"

namespace clrip {

/// What the data say to a claim, or to one comparison in it. docs/statistics.md has the rules.
enum class Answer {
  contradicted,
  no_difference,
  smaller_than_reported,
  inconclusive,
  supported,
  not_testable
};
inline constexpr Names<Answer, 6> answers{{"contradicted", "no difference", "smaller than reported",
                                           "inconclusive", "supported", "not testable"}};

/// One comparison that a claim rests on. It points into the study, which must outlive it.
struct Evidence {
  const Assertion* assertion = nullptr;
  /// Identifies it in CSV, as in "cost of eea against hm at retailers=20".
  std::string subject = {};
  std::string place = {};  ///< Such as " with 20 retailers", or empty.
  /// A step from one level of an axis to the next. It can contradict a trend, but need not be
  /// significant to support it.
  bool is_step = false;
  /// The claim's subject against its rival. For a trend, a later level against an earlier one.
  Comparison comparison = {};
  std::optional<EqualTime> equal_time = std::nullopt;  ///< Set where the CPU times differ.
  /// `judge` sets this, since it depends on the claim's other comparisons.
  Answer answer = Answer::inconclusive;

  [[nodiscard]] bool has_runs() const { return !comparison.names[0].empty(); }
  /// Turns a difference so that it is positive where it goes the claim's way.
  [[nodiscard]] double as_gain(double value) const;
  /// The least and the greatest gain within the interval, or 0 for both where there is none.
  [[nodiscard]] Interval gains() const;
  /// Whether the difference leans the claim's way.
  [[nodiscard]] bool agrees() const { return as_gain(comparison.difference.effect) > 0; }
};

/// The comparisons that an assertion comes down to on these runs. There is always at least one.
std::vector<Evidence> collect_evidence(const Observations& observations, const Assertion& assertion,
                                       Sample sample);

}  // namespace clrip
