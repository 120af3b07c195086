#include "analysis/statistics/intervals.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/statistics/descriptive.hpp"
#include "engine/support/ensure.hpp"
#include "experiments/distributions.hpp"

namespace clrip {
namespace {

/// Six normal values are skewed this much to one side about one time in nine.
constexpr double strong_skewness = 1;

/// The allowance for skew grows with the square of Student's quantile up to this, which is that of
/// six values at 5%. Further out, skew only multiplies the quantile, so the allowance grows in
/// proportion.
constexpr double far_quantile = 2.6;

/// What Student's method needs of at least two values.
struct Moments {
  explicit Moments(std::span<const double> values)
      : count(static_cast<double>(values.size())), centre(mean(values)) {
    const double spread = standard_deviation(values).value_or(0);
    error = spread / std::sqrt(count);
    if (values.size() < 3 || spread == 0) return;
    for (const double value : values) skewness += std::pow((value - centre) / spread, 3);
    skewness *= count / ((count - 1) * (count - 2));
  }

  /// Skew moves a quantile t by this times 2t² + 1, in the first term of the Cornish-Fisher
  /// expansion.
  [[nodiscard]] double bend() const { return skewness / (6 * std::sqrt(count)); }

  double count;
  double centre;
  double error = 0;     ///< The standard error of the mean.
  double skewness = 0;  ///< With the usual adjustment for its bias, as spreadsheets have it.
};

/// The risk at which the lower end of `mean_interval` is 0, for values whose mean is at least 0.
double risk_of_reaching_zero(const Moments& moments) {
  if (moments.error == 0) return moments.centre > 0 ? 0 : 1;
  // This solves t + bend * (2t² + 1) = centre / error, in a form that also holds without a bend.
  const double bend = std::max(0.0, -moments.bend());
  const double reach = std::max(0.0, moments.centre / moments.error - bend);
  const double near = 2 * reach / (1 + std::sqrt(1 + 8 * bend * reach));
  const double t = near <= far_quantile ? near : reach / (1 + 2 * bend * far_quantile);
  return 2 * student_tail(t, moments.count - 1);
}

}  // namespace

std::optional<Interval> mean_interval(std::span<const double> values, double risk) {
  if (values.size() < 2) return std::nullopt;
  ensure(risk > 0 && risk <= 1, "an interval's risk is a chance");
  const Moments moments(values);
  const double t = -student_quantile(risk / 2, moments.count - 1);
  const double shift = moments.bend() * (2 * t * std::min(t, far_quantile) + 1);
  return Interval{moments.centre + moments.error * (std::min(shift, 0.0) - t),
                  moments.centre + moments.error * (std::max(shift, 0.0) + t)};
}

PairedTest::PairedTest(std::span<const double> differences)
    : direction_(mean(differences) < 0 ? -1 : 1) {
  for (const double difference : differences) {
    values_.push_back(direction_ * difference);
    if (difference != 0) untied_.push_back(values_.back());
  }
  if (untied_.size() < 2 || Moments(untied_).skewness < strong_skewness) untied_.clear();
  std::ranges::sort(untied_);
}

double PairedTest::p() const {
  const double by_size = risk_of_reaching_zero(Moments(values_));
  if (untied_.empty()) return by_size;
  const auto contrary = std::ranges::lower_bound(untied_, 0.0) - untied_.begin();
  return std::min(by_size, 2 * chance_of_heads(static_cast<std::size_t>(contrary), untied_.size()));
}

/// The mean is the share of untied values times their mean. This multiplies a lower bound on that
/// share by one on their median. It is 0 where the signs do not show the median to be above 0.
double PairedTest::bound_from_signs(double risk) const {
  const std::size_t count = untied_.size();
  std::size_t below = 0;
  while (below < count / 2 && 2 * chance_of_heads(below, count) < risk) ++below;
  if (below == 0 || untied_[below - 1] < 0) return 0;
  return least_hit_rate(count, values_.size(), risk / 2) *
         std::min(untied_[below - 1], mean(untied_));
}

Interval PairedTest::interval(double risk) const {
  Interval found = mean_interval(values_, risk).value_or(Interval());
  if (const double bound = bound_from_signs(risk); bound > 0)
    found.low = std::max(found.low, bound);
  return direction_ > 0 ? found : Interval{-found.high, -found.low};
}

}  // namespace clrip
