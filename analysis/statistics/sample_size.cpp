#include "analysis/statistics/sample_size.hpp"

#include <algorithm>
#include <cmath>

#include "experiments/distributions.hpp"

namespace clrip {
namespace {

constexpr double wanted_power = 0.8;
constexpr std::size_t most_pairs = 1'000'000;

/// On normal differences, a pair is worth about this much to our test beside Student's, since the
/// allowance for skew costs a little power.
constexpr double efficiency = 0.9;

}  // namespace

std::optional<std::size_t> pairs_to_detect(double distance, double spread,
                                           std::size_t comparisons) {
  if (distance <= 0) return std::nullopt;
  const double tail = significance / 2 / static_cast<double>(comparisons);
  const double least_errors =
      student_quantile(1 - tail, most_pairs) + student_quantile(wanted_power, most_pairs);
  // The count grows by a fiftieth at a time, which is finer than the estimate deserves.
  for (std::size_t pairs = fewest_pairs; pairs <= most_pairs; pairs += 1 + pairs / 50) {
    const auto count = static_cast<double>(pairs);
    // The quantiles are slow to find, and fall as the pairs grow.
    if (least_errors * spread > distance * std::sqrt(efficiency * count)) continue;
    const double errors =
        student_quantile(1 - tail, count - 1) + student_quantile(wanted_power, count - 1);
    if (errors * spread <= distance * std::sqrt(efficiency * count)) return pairs;
  }
  return std::nullopt;
}

}  // namespace clrip
