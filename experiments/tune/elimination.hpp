#pragma once

#include <cstddef>
#include <vector>

namespace clrip {

/// For each contender, its costs on the first blocks of one sequence; infinite where a run failed.
using RaceCosts = std::vector<std::vector<double>>;

/// The contenders that are not significantly worse than the leader, the best first.
///
/// Costs are taken relative to each block's lowest, and each contender meets the leader in a paired
/// t-test on the blocks that all have run. The error is pooled over all contenders, which gives
/// the test power after very few blocks.
std::vector<std::size_t> survivors(const RaceCosts& costs, std::size_t fewest_blocks);

}  // namespace clrip
