#pragma once

// Statistics of several treatments (README.md). A treatment is one of the things compared,
// such as an algorithm. A block is what they are all measured on, such as an instance.

#include <cstddef>
#include <span>
#include <vector>

namespace clrip {

/// One row for each block, with one value for each treatment.
using BlockMatrix = std::vector<std::vector<double>>;

/// Each value's rank, with 1 for the lowest. Values that are `nearly_equal` share their mean rank:
/// 5, 7, 7 gives 1, 2.5, 2.5.
std::vector<double> ranks_of(std::span<const double> values);

/// The treatments' mean values, over at least one block.
std::vector<double> treatment_means(const BlockMatrix& blocks);

/// The treatments' mean ranks within at least one block.
std::vector<double> mean_ranks(BlockMatrix blocks);

/// The rank-biserial correlation: -1 where every difference is negative, 1 where all are positive.
/// Zeros are left out.
double rank_biserial(std::span<const double> differences);

/// Adjusts p-values for multiple testing by Holm's method, and returns them in the order given.
std::vector<double> holm(std::span<const double> p_values);

struct FactorialEffect {
  double sum_of_squares = 0;
  double range = 0;  ///< From the lowest effect of a level, or of a pair of levels, to the highest.
  double f = 0;
  /// Greenhouse and Geisser's ε: 1 where all contrasts between levels are equally noisy and
  /// independent, and less otherwise. The test's degrees of freedom are multiplied by it.
  double sphericity = 1;
  double p = 1;
};

/// Tests one effect of a full factorial design: pass one factor for its main effect, or several for
/// their interaction. `factors[f][t]` is the level, from 0, that treatment t has of factor f. The
/// F-test compares the mean effect with how much the effect varies between blocks (repeated
/// measures). With only one block, or no effect, p stays 1.
FactorialEffect factorial_effect(const BlockMatrix& blocks,
                                 std::span<const std::vector<std::size_t>> factors);

}  // namespace clrip
