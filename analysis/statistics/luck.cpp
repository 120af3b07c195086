#include "analysis/statistics/luck.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/statistics/descriptive.hpp"
#include "clrip/random.hpp"
#include "system/sharing.hpp"

namespace clrip {

double lasting_share_of_lead(const BlockMatrix& blocks, std::size_t baseline) {
  constexpr std::size_t resamples = 1000;
  const std::vector<double> means = treatment_means(blocks);
  const double seen = means[baseline] - std::ranges::min(means);
  if (seen <= 0) return 1;
  BlockMatrix by_treatment(means.size());
  for (const std::vector<double>& block : blocks) {
    for (std::size_t t = 0; t < block.size(); ++t) by_treatment[t].push_back(block[t]);
  }
  // For each resample, the sum of the leads on the blocks left out, and the number of those.
  std::vector<double> leads(resamples);
  std::vector<double> counts(resamples);
  share_out(resamples, [&](std::size_t resample) {
    Random random(resample);
    std::vector<double> draws(blocks.size());
    for (std::size_t i = 0; i < blocks.size(); ++i) ++draws[random.below(blocks.size())];
    std::vector<double> sums(means.size());
    std::ranges::transform(by_treatment, sums.begin(), [&](const std::vector<double>& own) {
      return std::inner_product(own.begin(), own.end(), draws.begin(), 0.0);
    });
    const auto picked = static_cast<std::size_t>(std::ranges::min_element(sums) - sums.begin());
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      if (draws[i] > 0) continue;
      leads[resample] += blocks[i][baseline] - blocks[i][picked];
      ++counts[resample];
    }
  });
  return std::min(1.0, mean(leads) / mean(counts) / seen);
}

double share_due_to_stopping(std::span<const double> differences, double margin) {
  const double seen = mean(differences);
  if (seen <= 0) return 0;
  const double spread = standard_deviation(differences).value_or(0);
  const double variance_of_mean = spread * spread / static_cast<double>(differences.size());
  return 2 * variance_of_mean / (seen + margin) / seen;
}

}  // namespace clrip
