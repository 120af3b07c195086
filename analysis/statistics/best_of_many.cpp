#include "analysis/statistics/best_of_many.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/order.hpp"
#include "engine/support/random.hpp"
#include "experiments/distributions.hpp"

namespace clrip {
namespace {

constexpr int resamples = 1000;
/// A difference below this is rounding.
constexpr double least_difference = 1e-9;

/// The chance that so many standard normal values all lie within `width` of each other.
double chance_of_range(double width, std::size_t count) {
  constexpr double step = 0.01;
  constexpr int steps_each_way = 800;
  const auto below = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
  double chance = 0;
  for (int i = -steps_each_way; i <= steps_each_way; ++i) {
    const double lowest = i * step;
    const double density = std::exp(-lowest * lowest / 2) / std::sqrt(2 * std::numbers::pi);
    chance +=
        density * std::pow(below(lowest + width) - below(lowest), static_cast<double>(count - 1));
  }
  return chance * step * static_cast<double>(count);
}

/// How many degrees of freedom the other variances are worth to one of them, by Smyth's (2004)
/// method of moments. That is many where their logarithms scatter no more than chance makes them,
/// and next to none where some treatments are far noisier than others.
double borrowed_freedom(const std::vector<double>& variances, double own_freedom) {
  std::vector<double> logarithms;
  for (const double variance : variances) {
    if (variance > least_difference * least_difference) logarithms.push_back(std::log(variance));
  }
  const std::optional<double> scatter = standard_deviation(logarithms);
  if (!scatter) return 0;
  // With f degrees of freedom, chance gives a variance's logarithm about the variance 2/f + 2/f².
  const double excess = *scatter * *scatter - 2 / own_freedom - 2 / (own_freedom * own_freedom);
  return 2 / std::max(excess, 1e-9);
}

}  // namespace

BestOfMany::BestOfMany(const BlockMatrix& blocks)
    : values_(blocks.front().size()),
      means_(treatment_means(blocks)),
      order_(rising_order(means_)) {
  for (const std::vector<double>& block : blocks) {
    for (std::size_t t = 0; t < block.size(); ++t) values_[t].push_back(block[t]);
  }
  // The median is not raised by a few wild treatments, as a pooled variance would be.
  std::vector<double> variances;
  for (std::size_t place = 1; place < order_.size(); ++place)
    variances.push_back(variance_between(order_[place - 1], order_[place]));
  usual_variance_ = median(variances);
  const auto rivals = static_cast<double>(order_.size() - 1);
  const auto own_freedom = static_cast<double>(blocks.size() - 1);
  const double freedom =
      std::min(own_freedom + borrowed_freedom(variances, own_freedom), rivals * own_freedom);
  critical_value_ = student_quantile(1 - significance / rivals, freedom);
}

double BestOfMany::variance_between(std::size_t first, std::size_t second) const {
  double squares = 0;
  for (std::size_t block = 0; block < values_[first].size(); ++block) {
    const double off =
        values_[first][block] - values_[second][block] - (means_[first] - means_[second]);
    squares += off * off;
  }
  return squares / static_cast<double>(values_[first].size() - 1);
}

/// A pair's own variance rests on few values and may be small by luck, so it counts only where it
/// is above the usual one.
double BestOfMany::allowance(std::size_t first, std::size_t second) const {
  const double variance = std::max(usual_variance_, variance_between(first, second));
  return critical_value_ * std::sqrt(variance / static_cast<double>(values_[first].size()));
}

bool BestOfMany::may_be_best(std::size_t treatment) const {
  for (const std::size_t rival : order_) {
    const double lead = means_[treatment] - means_[rival];
    if (lead < least_difference) break;
    if (lead > allowance(treatment, rival)) return false;
  }
  return true;
}

/// Each resample of the blocks picks a leader of its own, whose gain is then measured on the blocks
/// that the resample left out.
Gain BestOfMany::gain_over(std::size_t baseline) const {
  const std::size_t blocks = values_.front().size();
  Random random(1);
  std::vector<double> gains;
  std::vector<double> sums(values_.size());
  for (int resample = 0; resample < resamples; ++resample) {
    std::vector<double> draws(blocks);
    for (std::size_t i = 0; i < blocks; ++i) ++draws[random.below(blocks)];
    std::ranges::transform(values_, sums.begin(), [&](const std::vector<double>& own) {
      return std::inner_product(own.begin(), own.end(), draws.begin(), 0.0);
    });
    const auto picked = static_cast<std::size_t>(std::ranges::min_element(sums) - sums.begin());
    for (std::size_t block = 0; block < blocks; ++block) {
      if (draws[block] == 0) gains.push_back(values_[baseline][block] - values_[picked][block]);
    }
  }
  const double seen = means_[baseline] - means_[leader()];
  const double at_least = seen - allowance(baseline, leader());
  return {seen, std::clamp(mean(gains), at_least, seen), at_least};
}

std::vector<double> treatment_means(const BlockMatrix& blocks) {
  std::vector<double> means(blocks.front().size());
  for (const std::vector<double>& block : blocks)
    std::ranges::transform(means, block, means.begin(), std::plus());
  for (double& sum : means) sum /= static_cast<double>(blocks.size());
  return means;
}

double critical_difference(std::size_t treatments, std::size_t blocks) {
  double low = 0;
  double high = 16;
  while (high - low > 1e-6) {
    const double middle = (low + high) / 2;
    (chance_of_range(middle, treatments) < 1 - significance ? low : high) = middle;
  }
  const auto count = static_cast<double>(treatments);
  return high * std::sqrt(count * (count + 1) / (12 * static_cast<double>(blocks)));
}

}  // namespace clrip
