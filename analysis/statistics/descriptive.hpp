#pragma once

// Summaries of a sample. `mean`, `quantile` and `median` need at least one value.

#include <optional>
#include <span>
#include <vector>

namespace clrip {

/// Whether two values agree to 1e-9 relative. Costs are reproducible to that much, so a smaller
/// difference is rounding, and should count as a tie.
bool nearly_equal(double first, double second);

/// If all the values are equal, the result is exactly that value.
double mean(std::span<const double> values);
/// `share` is from 0 to 1. Interpolates linearly between the sorted values, as R and NumPy do by
/// default.
double quantile(std::vector<double> values, double share);
double median(std::vector<double> values);

/// The sample standard deviation; empty for fewer than two values, and 0 where all are
/// `nearly_equal`.
std::optional<double> standard_deviation(std::span<const double> values);

/// Replaces each value by the mean of those in its group. Groups are numbered from 0.
std::vector<double> group_means(const std::vector<double>& values,
                                const std::vector<std::size_t>& groups);

}  // namespace clrip
