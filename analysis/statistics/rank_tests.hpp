#pragma once

// The tests of ranks that referees expect (Demšar, 2006). No verdict rests on them.

#include <span>

#include "analysis/statistics/tests.hpp"

namespace clrip {

struct RankTest {
  double statistic = 0;
  double p = 1;
};

/// Wilcoxon's signed-rank test, two-sided, with the lesser of the two sums of ranks. Zeros are left
/// out. As in SciPy, it is exact for up to 50 differences, or up to 13 with ties or zeros, and
/// otherwise takes the normal distribution.
RankTest wilcoxon(std::span<const double> differences);

/// Friedman's chi-squared, corrected for ties. Needs a block, and two treatments.
RankTest friedman(const BlockMatrix& blocks);

/// Nemenyi's: two of so many mean ranks differ at the level of 5% if they are this far apart.
double critical_difference(std::size_t treatments, std::size_t blocks);

}  // namespace clrip
