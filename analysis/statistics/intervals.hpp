#pragma once

#include <optional>
#include <span>
#include <vector>

namespace clrip {

struct Interval {
  double low = 0;
  double high = 0;
};

/// A confidence interval for the mean, which misses it with about the chance `risk`. It is empty
/// for fewer than two values.
///
/// This is Student's interval, made longer on the side to which the values are skewed. A small
/// sample of skewed values often lacks the rare large ones, and Student's interval alone then
/// falls short on that side.
std::optional<Interval> mean_interval(std::span<const double> values, double risk = 0.05);

/// Whether paired differences have the mean 0. The test and its interval are one method: the
/// interval at some risk excludes 0 exactly where `p` is below that risk.
///
/// The interval is that of `mean_interval`, with one addition. Nine small losses and a huge one
/// leave Student's test in doubt, since the huge one raises the spread more than the mean. So where
/// the differences trail far off on the side of their mean, the sign test may bound the mean from
/// the other side. That is safe because the mean of such values lies beyond their median.
class PairedTest {
 public:
  /// Needs at least two differences.
  explicit PairedTest(std::span<const double> differences);

  /// Two-sided. It is 1 where every difference is 0.
  [[nodiscard]] double p() const;
  [[nodiscard]] Interval interval(double risk) const;

 private:
  [[nodiscard]] double bound_from_signs(double risk) const;

  double direction_;            ///< 1 or -1, whichever makes the mean of `values_` at least 0.
  std::vector<double> values_;  ///< The differences times `direction_`.
  std::vector<double> untied_;  ///< Those that are not 0, rising. Empty unless they trail far off.
};

}  // namespace clrip
