#include "analysis/statistics/intervals.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/statistics/descriptive.hpp"
#include "experiments/distributions.hpp"

namespace clrip {
namespace {

/// The sample skewness with the usual adjustment for its bias, as spreadsheets have it.
double skewness(std::span<const double> values, double centre, double spread) {
  if (values.size() < 3 || spread == 0) return 0;
  double cubes = 0;
  for (const double value : values) cubes += std::pow((value - centre) / spread, 3);
  const auto count = static_cast<double>(values.size());
  return cubes * count / ((count - 1) * (count - 2));
}

}  // namespace

std::optional<Interval> mean_interval(std::span<const double> values, double risk) {
  const std::optional<double> spread = standard_deviation(values);
  if (!spread) return std::nullopt;
  const double centre = mean(values);
  const auto count = static_cast<double>(values.size());
  const double t = student_quantile(1 - risk / 2, count - 1);
  // The first term of the Cornish-Fisher expansion: how far skew moves the quantiles of t.
  const double shift = skewness(values, centre, *spread) * (2 * t * t + 1) / (6 * std::sqrt(count));
  const double error = *spread / std::sqrt(count);
  return Interval{centre + error * (std::min(shift, 0.0) - t),
                  centre + error * (std::max(shift, 0.0) + t)};
}

}  // namespace clrip
