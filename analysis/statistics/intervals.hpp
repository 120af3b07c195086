#pragma once

#include <optional>
#include <span>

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

}  // namespace clrip
