#pragma once

// The statistical test that drops contenders from a tuning race.

#include <cstddef>
#include <vector>

namespace clrip {

/// `costs[contender][block]`, where a block is one instance with one seed. All contenders run the
/// blocks in the same order, though some may have run more. A failed run costs infinity.
using RaceCosts = std::vector<std::vector<double>>;

/// The indices of the contenders that are not significantly worse than the leader, the best first.
/// Needs a contender. Nobody is dropped until all have run `fewest_blocks` blocks, and at least
/// two.
///
/// Costs are taken relative to each block's lowest. Each contender then meets the leader in a
/// paired one-sided t-test at 5%, on the blocks that all have run. The error is pooled over all
/// contenders, which gives the test power after very few blocks.
std::vector<std::size_t> survivors(const RaceCosts& costs, std::size_t fewest_blocks);

}  // namespace clrip
