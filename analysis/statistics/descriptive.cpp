#include "analysis/statistics/descriptive.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/support/ensure.hpp"

namespace clrip {

bool nearly_equal(double first, double second) {
  return std::abs(first - second) <= 1e-9 * std::max(std::abs(first), std::abs(second));
}

double mean(std::span<const double> values) {
  ensure(!values.empty(), "a mean is of some values");
  // Sum the differences from the first value. If all values are equal, nothing is then rounded.
  double shifted = 0;
  for (const double value : values) shifted += value - values.front();
  return values.front() + shifted / static_cast<double>(values.size());
}

double quantile(std::vector<double> values, double share) {
  ensure(!values.empty() && share >= 0 && share <= 1, "a quantile lies among some values");
  std::ranges::sort(values);
  const double position = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const std::size_t above = std::min(below + 1, values.size() - 1);
  return std::lerp(values[below], values[above], position - static_cast<double>(below));
}

double median(std::vector<double> values) {
  return quantile(std::move(values), 0.5);
}

std::optional<double> standard_deviation(std::span<const double> values) {
  if (values.size() < 2) return std::nullopt;
  if (const auto [least, most] = std::ranges::minmax(values); nearly_equal(least, most)) return 0.0;
  const double centre = mean(values);
  double squares = 0;
  for (const double value : values) squares += (value - centre) * (value - centre);
  return std::sqrt(squares / static_cast<double>(values.size() - 1));
}

std::vector<double> group_means(const std::vector<double>& values,
                                const std::vector<std::size_t>& groups) {
  ensure(groups.size() == values.size(), "each value has a group");
  std::vector<double> sums(std::ranges::max(groups) + 1);
  std::vector<double> counts(sums.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    sums[groups[i]] += values[i];
    ++counts[groups[i]];
  }
  std::vector<double> means(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) means[i] = sums[groups[i]] / counts[groups[i]];
  return means;
}

}  // namespace clrip
