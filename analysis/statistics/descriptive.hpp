#pragma once

#include <optional>
#include <span>
#include <vector>

namespace clrip {

/// Within the 1e-9 to which costs are reproducible, so that rounding does not break a tie.
bool nearly_equal(double first, double second);

/// These need at least one value.
double mean(std::span<const double> values);
/// Interpolates linearly between order statistics, as R and NumPy do by default.
double quantile(std::vector<double> values, double share);
double median(std::vector<double> values);

/// The sample standard deviation; empty for fewer than two values.
std::optional<double> standard_deviation(std::span<const double> values);

}  // namespace clrip
