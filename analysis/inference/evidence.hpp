#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/difference.hpp"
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
  std::vector<std::string> treatments = {};  ///< Their names.
  std::string place = {};                    ///< Such as " with 20 retailers", or empty.
  /// A step from one level of an axis to the next. It can contradict a trend, but need not be
  /// significant to support it.
  bool is_step = false;
  Pairing pairing = {};
  Difference difference = {};
  std::optional<EqualTime> equal_time = std::nullopt;  ///< Set where the CPU times differ.
  /// Why it can give no answer at all, or none about its sign; see fairness.hpp.
  std::string unfairness = {};
  std::string doubt_about_sign = {};

  // `judge` sets these, since they depend on the claim's other comparisons.
  double p = 1;
  /// The interval, widened for the number of comparisons whose size is tested.
  std::optional<Interval> bounds = std::nullopt;
  Answer answer = Answer::inconclusive;

  /// Turns a difference so that it is positive where it goes the claim's way.
  [[nodiscard]] double as_gain(double value) const;
  /// The least and the greatest gain within an interval of differences.
  [[nodiscard]] Interval as_gain(Interval interval) const;
  /// Whether the ranks lean the claim's way.
  [[nodiscard]] bool agrees() const { return as_gain(difference.test.effect) > 0; }

  /// The same comparison at equal time, or as it is where the times do not differ.
  [[nodiscard]] Evidence cut_short() const;
};

/// The comparisons that an assertion comes down to on these runs. There is always at least one.
std::vector<Evidence> collect_evidence(const Observations& observations, const Assertion& assertion,
                                       Sample sample);

}  // namespace clrip
