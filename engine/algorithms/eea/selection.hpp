#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "clrip/random.hpp"

namespace clrip::eea {

/// Linear rank selection (3.5): of n members the best has weight n and the worst weight 1.
/// Among equal costs the earlier member ranks higher.
class RankSelection {
 public:
  explicit RankSelection(std::size_t most_members) : by_rank_(most_members) {}

  /// Orders the members by cost, for the functions below, which return positions in `costs`. Needs
  /// from one to `most_members` costs.
  void rank(std::span<const double> costs);

  [[nodiscard]] std::size_t best() const { return by_rank_[0]; }
  [[nodiscard]] std::size_t worst() const { return by_rank_[members_ - 1]; }
  /// Keeps the worst member from being drawn, until the next `rank`.
  void leave_out_worst() { --members_; }

  /// Draws a member by its weight, with no table of weights. Take two different numbers from 0 to
  /// n, and use the smaller as the rank. With n = 3, three of the six pairs give rank 0, two give
  /// rank 1, and one gives rank 2.
  std::size_t draw(Random& random) const { return by_rank_[random.two_below(members_ + 1).first]; }

 private:
  std::vector<std::uint32_t> by_rank_;
  std::uint32_t members_ = 0;
};

}  // namespace clrip::eea
