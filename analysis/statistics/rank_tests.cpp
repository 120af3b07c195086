#include "analysis/statistics/rank_tests.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <set>

#include "analysis/statistics/sample_size.hpp"
#include "experiments/distributions.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_for_exact = 50;
constexpr std::size_t most_for_exact_with_ties = 13;

double normal_below(double z) {
  return std::erfc(-z / std::numbers::sqrt2) / 2;
}

/// The chance that a random half of the ranks adds up to at most `sum`. Ranks are multiples of 1/2.
double chance_of_rank_sum(const std::vector<double>& ranks, double sum) {
  const auto halves = [](double rank) { return static_cast<std::size_t>(std::lround(2 * rank)); };
  std::vector<double> chances(halves(sum) + 1);
  chances[0] = 1;
  for (const double rank : ranks) {
    for (std::size_t i = chances.size(); i-- > 0;)
      chances[i] = (chances[i] + (i >= halves(rank) ? chances[i - halves(rank)] : 0)) / 2;
  }
  return std::accumulate(chances.begin(), chances.end(), 0.0);
}

/// The chance that so many standard normal values lie within `range` of each other. The integrand
/// is smooth and vanishes at both ends, so equal steps give all the digits.
double chance_of_range(double range, double count) {
  constexpr double step = 0.05;
  constexpr int steps_each_way = 200;
  double sum = 0;
  for (int i = -steps_each_way; i <= steps_each_way; ++i) {
    const double z = step * i;
    sum += std::exp(-z * z / 2) * std::pow(normal_below(z) - normal_below(z - range), count - 1);
  }
  return count * step * sum / std::sqrt(2 * std::numbers::pi);
}

}  // namespace

RankTest wilcoxon(std::span<const double> differences) {
  std::vector<double> untied(differences.begin(), differences.end());
  std::erase(untied, 0.0);
  if (untied.empty()) return {};
  std::vector<double> sizes(untied.size());
  std::ranges::transform(untied, sizes.begin(), [](double one) { return std::abs(one); });
  const std::vector<double> ranks = ranks_of(sizes);
  double above = 0;
  double below = 0;
  for (std::size_t i = 0; i < ranks.size(); ++i) (untied[i] > 0 ? above : below) += ranks[i];
  const double lesser = std::min(above, below);
  const bool has_ties = std::set(ranks.begin(), ranks.end()).size() < differences.size();
  if (differences.size() <= (has_ties ? most_for_exact_with_ties : most_for_exact))
    return {lesser, std::min(1.0, 2 * chance_of_rank_sum(ranks, lesser))};
  const double squares = std::inner_product(ranks.begin(), ranks.end(), ranks.begin(), 0.0);
  return {lesser, 2 * normal_below(-std::abs(above - below) / std::sqrt(squares))};
}

RankTest friedman(const BlockMatrix& blocks) {
  const auto treatments = static_cast<double>(blocks.front().size());
  const auto squared_deviations = [&](const std::vector<double>& ranks) {
    double sum = 0;
    for (const double rank : ranks) sum += std::pow(rank - (treatments + 1) / 2, 2);
    return sum;
  };
  double within = 0;
  for (const std::vector<double>& block : blocks) within += squared_deviations(ranks_of(block));
  if (within == 0) return {};
  const auto count = static_cast<double>(blocks.size());
  const double statistic =
      (treatments - 1) * count * count * squared_deviations(mean_ranks(blocks)) / within;
  return {statistic, chi_squared_tail(statistic, treatments - 1)};
}

double critical_difference(std::size_t treatments, std::size_t blocks) {
  const auto count = static_cast<double>(treatments);
  double low = 0;
  double high = 16;
  while (high - low > 1e-13) {
    const double middle = (low + high) / 2;
    (chance_of_range(middle, count) < 1 - significance ? low : high) = middle;
  }
  return high * std::sqrt(count * (count + 1) / (12 * static_cast<double>(blocks)));
}

}  // namespace clrip
