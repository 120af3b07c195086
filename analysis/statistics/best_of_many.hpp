#pragma once

// What can be said after picking the lowest of many means. docs/grids.md has the methods.

#include <cstddef>
#include <vector>

#include "analysis/statistics/tests.hpp"

namespace clrip {

/// How far the leader's mean lies below another treatment's.
struct Gain {
  double seen = 0;       ///< In these blocks. It flatters the leader, who was picked for being low.
  double corrected = 0;  ///< What to expect in new blocks.
  double at_least = 0;   ///< With 95% confidence, whichever treatment had led.
};

/// Multiple comparisons with the best, for two or more treatments in two or more blocks.
class BestOfMany {
 public:
  explicit BestOfMany(const BlockMatrix& blocks);

  /// The treatment with the lowest mean; the first of them, if several tie.
  [[nodiscard]] std::size_t leader() const { return order_.front(); }

  /// Whether no other treatment is significantly lower. That holds for the true best treatment at
  /// least 19 times in 20.
  [[nodiscard]] bool may_be_best(std::size_t treatment) const;

  [[nodiscard]] Gain gain_over(std::size_t baseline) const;

 private:
  [[nodiscard]] double variance_between(std::size_t first, std::size_t second) const;
  /// How far chance alone may put one of the two means above the other.
  [[nodiscard]] double allowance(std::size_t first, std::size_t second) const;

  std::vector<std::vector<double>> values_;  ///< By treatment, and then by block.
  std::vector<double> means_;
  std::vector<std::size_t> order_;  ///< By rising mean.
  double usual_variance_ = 0;
  double critical_value_ = 0;
};

/// The treatments' mean values, over at least one block.
std::vector<double> treatment_means(const BlockMatrix& blocks);

/// Nemenyi's test at 5%: two mean ranks differ significantly if they are this far apart.
double critical_difference(std::size_t treatments, std::size_t blocks);

}  // namespace clrip
