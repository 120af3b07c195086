#pragma once

#include <optional>
#include <span>

namespace clrip {

struct Interval {
  double low = 0;
  double high = 0;
};

/// 95% intervals for the mean; empty for fewer than two values.
std::optional<Interval> student_interval(std::span<const double> values);
/// By the percentile bootstrap. It is seeded, and the same on any number of threads.
std::optional<Interval> bootstrap_interval(std::span<const double> values);

}  // namespace clrip
