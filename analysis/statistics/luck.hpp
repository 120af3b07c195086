#pragma once

#include <cstddef>

#include "analysis/statistics/tests.hpp"

namespace clrip {

/// The lowest of many means is low partly by luck. This gives the share of its lead over the
/// treatment `baseline` that is left in new blocks: at most 1, and below 0 where the pick is likely
/// to be worse. Needs at least two blocks.
///
/// Each resample of the blocks picks a leader of its own, whose lead is then measured on the blocks
/// that the resample left out.
double lasting_share_of_lead(const BlockMatrix& blocks, std::size_t baseline);

/// Where pairs are taken until their mean is shown to be above `-margin`, that mean comes out too
/// high. This gives the share of it that is due to the stopping, by Whitehead's (1986) first-order
/// formula for a boundary that grows with the root of the pairs. Needs at least two.
double share_due_to_stopping(std::span<const double> differences, double margin);

}  // namespace clrip
