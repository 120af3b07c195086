#include "analysis/statistics/intervals.hpp"

#include <cmath>

#include "analysis/statistics/descriptive.hpp"
#include "engine/support/random.hpp"
#include "experiments/distributions.hpp"
#include "experiments/run/machine.hpp"

namespace clrip {

std::optional<Interval> student_interval(std::span<const double> values) {
  const std::optional<double> spread = standard_deviation(values);
  if (!spread) return std::nullopt;
  const auto count = static_cast<double>(values.size());
  const double half = student_quantile(0.975, count - 1) * *spread / std::sqrt(count);
  return Interval{mean(values) - half, mean(values) + half};
}

std::optional<Interval> bootstrap_interval(std::span<const double> values) {
  // The mean of a large sample is as good as normal, and resampling it would only be slow.
  if (values.size() < 2 || values.size() > 1000) return student_interval(values);
  constexpr std::size_t resamples = 4000;
  static const auto threads = static_cast<int>(default_thread_count());
  std::vector<double> means(resamples);
#pragma omp parallel for num_threads(threads) if (values.size() >= 50)
  for (std::size_t resample = 0; resample < resamples; ++resample) {
    Random random(resample);
    double sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) sum += values[random.below(values.size())];
    means[resample] = sum / static_cast<double>(values.size());
  }
  return Interval{quantile(means, 0.025), quantile(means, 0.975)};
}

}  // namespace clrip
