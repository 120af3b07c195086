#include "analysis/statistics/tests.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/statistics/descriptive.hpp"
#include "engine/support/order.hpp"
#include "experiments/distributions.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_exact_differences = 50;

/// The chance that the ranks sum to at most `sum`, if a coin decides whether each one counts. It
/// builds the distribution of the sum one rank at a time. Tied ranks can end in .5, so all are
/// doubled to serve as indices.
double exact_tail(const std::vector<double>& ranks, double sum) {
  std::vector<double> chances(static_cast<std::size_t>(2 * sum) + 1);
  chances[0] = 1;
  for (const double rank : ranks) {
    const auto step = static_cast<std::size_t>(2 * rank);
    for (std::size_t i = chances.size(); i-- > 0;)
      chances[i] = (chances[i] + (i >= step ? chances[i - step] : 0)) / 2;
  }
  return std::accumulate(chances.begin(), chances.end(), 0.0);
}

/// For each treatment in one block, what the factors explain together beyond what fewer of them do.
/// For one factor this is the level's mean less the grand mean. For two it is the cell's mean, less
/// both levels' means, plus the grand mean. In general, every subset of the factors adds its group
/// means, and the sign flips for each factor left out.
std::vector<double> effect_in(const std::vector<double>& block,
                              std::span<const std::vector<std::size_t>> factors) {
  std::vector<double> effect(block.size());
  for (std::size_t subset = 0; subset < std::size_t{1} << factors.size(); ++subset) {
    std::vector<std::size_t> groups(block.size());
    double sign = 1;
    for (std::size_t f = 0; f < factors.size(); ++f) {
      if ((subset >> f & 1U) == 0) {
        sign = -sign;
        continue;
      }
      const std::size_t levels = std::ranges::max(factors[f]) + 1;
      for (std::size_t i = 0; i < groups.size(); ++i)
        groups[i] = groups[i] * levels + factors[f][i];
    }
    const std::vector<double> means = group_means(block, groups);
    for (std::size_t i = 0; i < effect.size(); ++i) effect[i] += sign * means[i];
  }
  return effect;
}

}  // namespace

std::vector<double> ranks_of(std::span<const double> values) {
  const std::vector<std::size_t> order = rising_order(values);
  std::vector<double> ranks(values.size());
  for (std::size_t start = 0, end = 0; start < order.size(); start = end) {
    do ++end;
    while (end < order.size() && nearly_equal(values[order[end]], values[order[start]]));
    for (std::size_t i = start; i < end; ++i)
      ranks[order[i]] = static_cast<double>(start + end + 1) / 2;
  }
  return ranks;
}

SignedRankTest wilcoxon(std::span<const double> differences) {
  std::vector<double> signed_values;
  std::vector<double> sizes;
  for (const double difference : differences) {
    if (difference == 0) continue;
    signed_values.push_back(difference);
    sizes.push_back(std::abs(difference));
  }
  if (sizes.empty()) return {};
  const std::vector<double> ranks = ranks_of(sizes);
  double positive = 0;
  double total = 0;
  double squares = 0;
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    positive += signed_values[i] > 0 ? ranks[i] : 0;
    total += ranks[i];
    squares += ranks[i] * ranks[i];
  }
  const double smaller = std::min(positive, total - positive);
  const double tail = ranks.size() <= most_exact_differences
                          ? exact_tail(ranks, smaller)
                          : std::erfc((total / 2 - smaller) / std::sqrt(squares / 2)) / 2;
  return {std::min(1.0, 2 * tail), 2 * positive / total - 1};
}

FriedmanTest friedman(const BlockMatrix& blocks) {
  const auto count = static_cast<double>(blocks.size());
  const auto treatments = static_cast<double>(blocks.front().size());
  const double middle = (treatments + 1) / 2;
  FriedmanTest test{.mean_ranks = std::vector<double>(blocks.front().size())};
  double spread = 0;
  for (const std::vector<double>& block : blocks) {
    const std::vector<double> ranks = ranks_of(block);
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      test.mean_ranks[i] += ranks[i];
      spread += (ranks[i] - middle) * (ranks[i] - middle);
    }
  }
  for (double& rank : test.mean_ranks) {
    if (spread > 0)
      test.statistic += (treatments - 1) * std::pow(rank - count * middle, 2) / spread;
    rank /= count;
  }
  test.p = chi_squared_tail(test.statistic, treatments - 1);
  return test;
}

std::vector<double> holm(std::span<const double> p_values) {
  std::vector<double> adjusted(p_values.size());
  double highest = 0;
  std::size_t left = p_values.size();
  for (const std::size_t i : rising_order(p_values)) {
    highest = std::max(highest, static_cast<double>(left--) * p_values[i]);
    adjusted[i] = std::min(1.0, highest);
  }
  return adjusted;
}

FactorialEffect factorial_effect(const BlockMatrix& blocks,
                                 std::span<const std::vector<std::size_t>> factors) {
  const auto count = static_cast<double>(blocks.size());
  BlockMatrix effects;
  std::vector<double> shared(blocks.front().size());
  for (const std::vector<double>& block : blocks) {
    effects.push_back(effect_in(block, factors));
    for (std::size_t i = 0; i < shared.size(); ++i) shared[i] += effects.back()[i] / count;
  }
  FactorialEffect result{.range = std::ranges::max(shared) - std::ranges::min(shared)};
  double residual = 0;
  for (const std::vector<double>& effect : effects) {
    for (std::size_t i = 0; i < shared.size(); ++i) {
      result.sum_of_squares += shared[i] * shared[i];
      residual += std::pow(effect[i] - shared[i], 2);
    }
  }
  if (blocks.size() < 2 || result.range < 1e-9) return result;
  double freedom = 1;
  for (const std::vector<std::size_t>& factor : factors)
    freedom *= static_cast<double>(std::ranges::max(factor));
  result.f = std::min(result.sum_of_squares * (count - 1) / residual, 1e12);
  result.p = fisher_tail(result.f, freedom, freedom * (count - 1));
  return result;
}

}  // namespace clrip
