#include "analysis/statistics/tests.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "analysis/statistics/descriptive.hpp"
#include "engine/support/ensure.hpp"
#include "engine/support/order.hpp"
#include "experiments/distributions.hpp"

namespace clrip {
namespace {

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

/// The sum of the squared entries of the rows' matrix of products. The columns' matrix gives the
/// same sum, so this uses whichever is smaller.
double squared_products(BlockMatrix rows) {
  if (rows.size() > rows.front().size()) {
    BlockMatrix columns(rows.front().size());
    for (const std::vector<double>& row : rows) {
      for (std::size_t i = 0; i < row.size(); ++i) columns[i].push_back(row[i]);
    }
    rows = std::move(columns);
  }
  double sum = 0;
  for (const std::vector<double>& first : rows) {
    for (const std::vector<double>& second : rows)
      sum += std::pow(std::inner_product(first.begin(), first.end(), second.begin(), 0.0), 2);
  }
  return sum;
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
  assert(2 * std::accumulate(ranks.begin(), ranks.end(), 0.0) ==
         static_cast<double>(ranks.size() * (ranks.size() + 1)));
  return ranks;
}

std::vector<double> treatment_means(const BlockMatrix& blocks) {
  ensure(!blocks.empty() && std::ranges::all_of(blocks,
                                                [&](const std::vector<double>& block) {
                                                  return block.size() == blocks.front().size();
                                                }),
         "each block has every treatment");
  std::vector<double> means(blocks.front().size());
  for (const std::vector<double>& block : blocks)
    std::ranges::transform(means, block, means.begin(), std::plus());
  for (double& sum : means) sum /= static_cast<double>(blocks.size());
  return means;
}

std::vector<double> mean_ranks(BlockMatrix blocks) {
  for (std::vector<double>& block : blocks) block = ranks_of(block);
  return treatment_means(blocks);
}

double rank_biserial(std::span<const double> differences) {
  std::vector<double> signs;
  std::vector<double> sizes;
  for (const double difference : differences) {
    if (difference == 0) continue;
    signs.push_back(difference > 0 ? 1 : -1);
    sizes.push_back(std::abs(difference));
  }
  if (sizes.empty()) return 0;
  const std::vector<double> ranks = ranks_of(sizes);
  return std::inner_product(ranks.begin(), ranks.end(), signs.begin(), 0.0) /
         std::accumulate(ranks.begin(), ranks.end(), 0.0);
}

std::vector<double> holm(std::span<const double> p_values) {
  std::vector<double> adjusted(p_values.size());
  double highest = 0;
  std::size_t left = p_values.size();
  for (const std::size_t i : rising_order(p_values)) {
    ensure(p_values[i] >= 0, "a p-value is a number from 0");
    highest = std::max(highest, static_cast<double>(left--) * p_values[i]);
    adjusted[i] = std::min(1.0, highest);
  }
  return adjusted;
}

FactorialEffect factorial_effect(const BlockMatrix& blocks,
                                 std::span<const std::vector<std::size_t>> factors) {
  const auto count = static_cast<double>(blocks.size());
  BlockMatrix effects;
  for (const std::vector<double>& block : blocks) effects.push_back(effect_in(block, factors));
  const std::vector<double> shared = treatment_means(effects);
  FactorialEffect result{.sum_of_squares = count * std::inner_product(shared.begin(), shared.end(),
                                                                      shared.begin(), 0.0),
                         .range = std::ranges::max(shared) - std::ranges::min(shared)};
  if (blocks.size() < 2 || result.range < 1e-9) return result;
  double residual = 0;
  for (std::vector<double>& effect : effects) {
    std::ranges::transform(effect, shared, effect.begin(), std::minus());
    residual = std::inner_product(effect.begin(), effect.end(), effect.begin(), residual);
  }
  double freedom = 1;
  for (const std::vector<std::size_t>& factor : factors)
    freedom *= static_cast<double>(std::ranges::max(factor));
  if (const double products = squared_products(std::move(effects)); products > 0)
    result.sphericity = std::clamp(residual * residual / (freedom * products), 1 / freedom, 1.0);
  freedom *= result.sphericity;
  result.f = std::min(result.sum_of_squares * (count - 1) / residual, 1e12);
  result.p = fisher_tail(result.f, freedom, freedom * (count - 1));
  return result;
}

}  // namespace clrip
