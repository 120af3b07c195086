#include "analysis/statistics/variation.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/statistics/descriptive.hpp"

namespace clrip {
namespace {

constexpr int most_sweeps = 500;

double sum_of_squares(const std::vector<double>& values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

/// What is left of the values after the best sum of one effect for each factor but `left_out`.
/// Taking out each factor's means in turn converges to that least-squares fit.
double unexplained(std::vector<double> values, std::span<const std::vector<std::size_t>> factors,
                   std::size_t left_out) {
  double left = sum_of_squares(values);
  const double enough = 1e-10 * left;
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    for (std::size_t f = 0; f < factors.size(); ++f) {
      if (f == left_out) continue;
      std::ranges::transform(values, group_means(values, factors[f]), values.begin(), std::minus());
    }
    const double before = left;
    left = sum_of_squares(values);
    if (before - left <= enough) break;
  }
  return left;
}

}  // namespace

Variation split_variation(const BlockMatrix& blocks,
                          std::span<const std::vector<std::size_t>> factors) {
  Variation parts{std::vector<double>(factors.size())};
  double total = 0;
  for (const std::vector<double>& block : blocks)
    total += sum_of_squares(block) / static_cast<double>(blocks.size());
  if (total == 0) return parts;
  const std::vector<double> means = treatment_means(blocks);
  const double with_all = unexplained(means, factors, factors.size());
  parts.together = sum_of_squares(means) / total;
  parts.noise = 1 - parts.together;
  for (std::size_t f = 0; f < factors.size(); ++f) {
    parts.factors[f] = std::max(0.0, unexplained(means, factors, f) - with_all) / total;
    parts.together = std::max(0.0, parts.together - parts.factors[f]);
  }
  return parts;
}

}  // namespace clrip
