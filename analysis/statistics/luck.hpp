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

}  // namespace clrip
