#pragma once

// The loop between the rough master and the search for walks. It gives a bound within seconds,
// where the search for routes would take too long.

#include "engine/algorithms/exact/rough_master.hpp"
#include "engine/algorithms/exact/walk_pricing.hpp"

namespace clrip::exact {

/// Every route has a walk whose floor is no dearer. So the linear relaxation over walks is a lower
/// bound too, if a weaker one.
class WalkBound {
 public:
  /// `plan` must be feasible, and have routes. The other arguments must outlive this.
  WalkBound(const Instance& instance, Pricing& routes, SearchResult plan, Stop& stop);

  /// On all solutions. It is minus infinity at first.
  [[nodiscard]] double bound() const { return bound_; }

  /// Raises the bound as far as it goes with finer walks than the last time, or until stopped.
  /// Returns false if there are none, or their table would be too large.
  bool refine();

 private:
  bool ascend_with(WalkPricing& walks);
  void learn_steps(std::span<const Column> walks);

  const Instance& instance_;
  Pricing& routes_;
  SearchResult plan_;
  Stop& stop_;
  std::vector<Column> planned_;
  RoughMaster master_;
  NearRetailers near_;
  std::size_t refinements_ = 0;
  double bound_ = -unlimited;
};

}  // namespace clrip::exact
