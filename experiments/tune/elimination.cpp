#include "experiments/tune/elimination.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/support/ensure.hpp"
#include "engine/support/order.hpp"
#include "experiments/distributions.hpp"

namespace clrip {
namespace {

/// A failed run counts as twice the block's best, so a few failures lose a race.
constexpr double failure_excess = 1;

/// Makes blocks comparable. A cost of 110 where the block's lowest is 100 has an excess of 0.1. The
/// block's mean excess is then subtracted, so only the differences between contenders remain.
RaceCosts centred_excesses(const RaceCosts& costs, std::size_t blocks) {
  RaceCosts excesses(costs.size());
  for (std::size_t block = 0; block < blocks; ++block) {
    double least = INFINITY;
    for (const std::vector<double>& own : costs) least = std::min(least, own[block]);
    double sum = 0;
    for (std::size_t i = 0; i < costs.size(); ++i) {
      const double cost = costs[i][block];
      sum += excesses[i].emplace_back(
          std::isinf(cost) ? failure_excess : (cost - least) / std::max(std::abs(least), 1e-12));
    }
    for (std::vector<double>& own : excesses) own.back() -= sum / static_cast<double>(costs.size());
  }
  return excesses;
}

}  // namespace

std::vector<std::size_t> survivors(const RaceCosts& costs, std::size_t fewest_blocks) {
  const std::size_t blocks = std::ranges::min(costs, {}, &std::vector<double>::size).size();
  const RaceCosts excesses = centred_excesses(costs, blocks);
  const auto count = static_cast<double>(blocks);
  std::vector<double> means;
  double residual = 0;
  for (const std::vector<double>& own : excesses) {
    means.push_back(std::accumulate(own.begin(), own.end(), 0.0) / std::max(count, 1.0));
    for (const double excess : own) residual += (excess - means.back()) * (excess - means.back());
  }
  std::vector<std::size_t> order = rising_order(means);
  if (costs.size() < 2 || blocks < std::max<std::size_t>(fewest_blocks, 2)) return order;
  const double freedom = (count - 1) * static_cast<double>(costs.size() - 1);
  const double margin = student_quantile(0.95, freedom) * std::sqrt(2 * residual / freedom / count);
  const double limit = means[order.front()] + margin + 1e-12;
  std::erase_if(order, [&](std::size_t i) { return means[i] > limit; });
  ensure(!order.empty(), "the leader of a race survives");
  return order;
}

}  // namespace clrip
