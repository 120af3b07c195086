#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "analysis/statistics/tests.hpp"

namespace clrip {

/// Parts of the variation within blocks, each from 0 to 1.
struct Variation {
  /// What each factor explains that the others cannot. In a full grid that is its main effect.
  std::vector<double> factors;
  double together = 0;  ///< The rest of the differences between the treatments' means.
  double noise = 0;     ///< What changes from block to block.
};

/// Each block must have the mean 0. `factors[f][t]` is the level, from 0, that treatment t has of
/// factor f. Any set of treatments will do. All parts are 0 where nothing varies.
Variation split_variation(const BlockMatrix& blocks,
                          std::span<const std::vector<std::size_t>> factors);

}  // namespace clrip
