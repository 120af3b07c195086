#include "analysis/statistics/sample_size.hpp"

#include <algorithm>
#include <cmath>

#include "experiments/distributions.hpp"

namespace clrip {
namespace {

constexpr double wanted_power = 0.8;
constexpr std::size_t most_pairs = 1'000'000;

/// On normal differences, a pair is worth this much to Wilcoxon's test beside Student's: 3 / pi.
constexpr double wilcoxon_efficiency = 0.955;

}  // namespace

std::size_t fewest_pairs(std::size_t comparisons) {
  std::size_t pairs = 1;
  // The least two-sided p-value is 2 / 2^pairs, and Holm's method multiplies it by `comparisons`.
  while (std::ldexp(2 * static_cast<double>(comparisons), -static_cast<int>(pairs)) >= significance)
    ++pairs;
  return pairs;
}

std::optional<std::size_t> pairs_to_detect(double distance, double spread,
                                           std::size_t comparisons) {
  if (distance <= 0) return std::nullopt;
  const double tail = significance / 2 / static_cast<double>(comparisons);
  // The count grows by a fiftieth at a time, which is finer than the estimate deserves.
  for (std::size_t pairs = fewest_pairs(comparisons); pairs <= most_pairs;
       pairs += 1 + pairs / 50) {
    const auto count = static_cast<double>(pairs);
    const double errors =
        student_quantile(1 - tail, count - 1) + student_quantile(wanted_power, count - 1);
    if (errors * spread <= distance * std::sqrt(wilcoxon_efficiency * count)) return pairs;
  }
  return std::nullopt;
}

}  // namespace clrip
