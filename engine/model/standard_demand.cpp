#include "clrip/detail/standard_demand.hpp"

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/model/long_sums.hpp"
#include "engine/support/wide.hpp"

namespace clrip {
namespace {

/// Evaluates F_k, the distribution function of a sum of k variables U[0, 1], at x, x - 1, x - 2 and
/// so on, for x >= 0. Each `add_term` raises k by one, using
///
/// F_k(x) = (x F_{k-1}(x) + (k - x) F_{k-1}(x - 1)) / k.
///
/// No weight is negative, so this keeps its digits as k grows. The textbook alternating series does
/// not.
class IrwinHallRow {
 public:
  IrwinHallRow(std::size_t terms, double x) : x_(x), values_(static_cast<std::size_t>(x) + 2, 1.0) {
    values_.back() = 0;
    while (terms_ < terms) add_term();
  }

  void add_term() {
    const std::size_t last = values_.size() - 2;
    const auto k = static_cast<double>(++terms_);
    for (std::size_t j = last < terms_ ? 0 : last - terms_ + 1; j <= last; ++j) {
      const double at = x_ - static_cast<double>(j);
      values_[j] = (at * values_[j] + (k - at) * values_[j + 1]) / k;
    }
  }

  [[nodiscard]] const std::vector<double>& values() const { return values_; }

 private:
  double x_;
  std::size_t terms_ = 0;
  std::vector<double> values_;
};

/// The x at which F reaches `probability`, which must be at most 1/2. F is convex below its middle,
/// so Newton's steps from the middle never overshoot.
double irwin_hall_quantile(std::size_t terms, double probability) {
  const auto error_and_density = [&](double x) {
    IrwinHallRow row(terms - 1, x);
    const double density = row.values()[0] - row.values()[1];
    row.add_term();
    return std::pair(row.values()[0] - probability, density);
  };
  const double middle = static_cast<double>(terms) / 2;
  if (terms == 1) return probability;
  if (error_and_density(middle).first <= 0) return middle;
  return boost::math::tools::newton_raphson_iterate(error_and_density, middle, 0.0, middle, 46);
}

}  // namespace

double StandardDemand::exceeded_with(double probability) const {
  if (terms_ == normal) return normal_level(probability).high;
  if (probability > 0.5) return -exceeded_with(1 - probability);
  if (terms_ > most_terms_summed_exactly) {
    if (const std::optional<double> level = LongSum(terms_).exceeded_with(probability))
      return *level;
  }
  return static_cast<double>(terms_) / 2 - irwin_hall_quantile(terms_, probability);
}

double StandardDemand::chance_above(double level) const {
  if (level < 0) return 1 - chance_above(-level);
  if (terms_ == normal) return normal_at(level).tail.high;
  const double mirrored = static_cast<double>(terms_) / 2 - level;
  if (mirrored <= 0) return 0;
  if (terms_ > most_terms_summed_exactly) {
    if (const std::optional<double> tail = LongSum(terms_).chance_above(level)) return *tail;
  }
  return IrwinHallRow(terms_, mirrored).values().front();
}

/// The shortage is convex, and at least minus the level. So Newton's steps from there never
/// overshoot.
double StandardDemand::level_with_shortage(double wanted) const {
  double level = -wanted;
  for (int round = 0; round < 1000; ++round) {
    const double excess = shortage(level) - wanted;
    const double next = excess > 1e-15 * wanted ? level + excess / chance_above(level) : level;
    if (next == level || shortage(next) == 0) break;
    level = next;
  }
  return level;
}

double StandardDemand::shortage(double level) const {
  if (level < 0) return shortage(-level) - level;  // Both distributions are symmetric.
  if (terms_ == normal) {
    const auto [density, tail] = normal_at(level);
    return (density - level * tail).high;
  }
  const double mirrored = static_cast<double>(terms_) / 2 - level;
  if (mirrored <= 0) return 0;
  if (terms_ > most_terms_summed_exactly) {
    if (const std::optional<double> expected = LongSum(terms_).shortage(level)) return *expected;
  }
  // The integral of F_k up to x is F_{k+1}(x) + F_{k+1}(x - 1) + ...
  const IrwinHallRow row(terms_ + 1, mirrored);
  return std::accumulate(row.values().begin(), row.values().end(), 0.0);
}

}  // namespace clrip
