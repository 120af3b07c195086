#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/support/random.hpp"

namespace clrip::eea {

/// Linear rank selection (3.5): of n members the best has weight n and the worst weight 1.
/// Among equal costs the earlier member ranks higher.
class RankSelection {
 public:
  explicit RankSelection(std::size_t most_members) : by_rank_(most_members) {}

  void rank(std::span<const double> costs);

  [[nodiscard]] std::size_t best() const { return by_rank_[0]; }
  [[nodiscard]] std::size_t worst() const { return by_rank_[members_ - 1]; }
  void leave_out_worst() { --members_; }

  /// The smaller of two different numbers from 0 .. n is k with a chance proportional to n - k.
  std::size_t draw(Random& random) const { return by_rank_[random.two_below(members_ + 1).first]; }

 private:
  std::vector<std::uint32_t> by_rank_;
  std::uint32_t members_ = 0;
};

}  // namespace clrip::eea
