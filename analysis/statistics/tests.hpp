#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace clrip {

/// One row for each block, with one value for each treatment.
using BlockMatrix = std::vector<std::vector<double>>;

/// From 1; ties share their mean rank.
std::vector<double> ranks_of(std::span<const double> values);

struct SignedRankTest {
  double p = 1;  ///< Two-sided.
  /// The rank-biserial correlation: -1 where every difference is negative, 1 where all are
  /// positive.
  double effect = 0;
};

/// Wilcoxon's test. Zeros are left out. Up to 50 differences, p is exact, with ties too.
SignedRankTest wilcoxon(std::span<const double> differences);

struct FriedmanTest {
  double statistic = 0;
  double p = 1;
  std::vector<double> mean_ranks;
};

/// With the correction for ties. Needs a block and two treatments.
FriedmanTest friedman(const BlockMatrix& blocks);

/// Holm's adjustment, in the order given.
std::vector<double> holm(std::span<const double> p_values);

struct FactorialEffect {
  double sum_of_squares = 0;
  double range = 0;  ///< From the lowest effect of a level, or of a pair of levels, to the highest.
  double f = 0;
  double p = 1;
};

/// A main effect or an interaction in a full factorial design, tested against its variation between
/// blocks (repeated measures). Each factor gives the level, from 0, of every treatment.
FactorialEffect factorial_effect(const BlockMatrix& blocks,
                                 std::span<const std::vector<std::size_t>> factors);

}  // namespace clrip
