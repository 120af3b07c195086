#pragma once

#include "engine/algorithms/exact/walk_bound.hpp"

namespace clrip::exact {

/// Decides when to spend time on the bound from walks: where the search for routes is slow to give
/// one. No clock has a say, and the search itself goes on as it would without.
class WalkReserve {
 public:
  /// `best` is the search's best solution, which may change or have no routes. `between_ascents` is
  /// called now and then. All the arguments must outlive it.
  WalkReserve(const Instance& instance, Pricing& routes, const SearchResult& best, Stop& stop,
              std::function<void()> between_ascents);

  /// On all solutions; minus infinity if walks were not needed.
  [[nodiscard]] double bound() const { return walks_ ? walks_->bound() : -unlimited; }

  /// Before the search, whose simple bound this is. The best solution has so many stops a route.
  void begin(double own_bound, double stops);

  /// As BetweenRounds, but the bound must hold for all solutions.
  void keep_up(double own_bound, std::uint64_t most_paths);

 private:
  void refine_until(double gap, double own_bound);

  const Instance& instance_;
  Pricing& routes_;
  const SearchResult& best_;
  Stop& stop_;
  std::function<void()> between_ascents_;
  std::optional<WalkBound> walks_;
  int rounds_behind_ = 0;  ///< In which the search's own bound was below that of the walks.
};

}  // namespace clrip::exact
