#pragma once

#include <span>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/distances.hpp"

namespace clrip {

/// Finds a retailer's nearest retailers. On a plane it looks only at a strip round that one.
class NearestRetailers {
 public:
  /// The distances must be the instance's, and outlive this.
  NearestRetailers(const Instance& instance, const Distances& distances);

  /// Fills `nearest`: the retailer itself, and then the others by distance. Ties go by index.
  void find(std::size_t retailer, std::span<SiteIndex> nearest) const;

 private:
  const Distances& distances_;
  Metric metric_;
  /// The retailers by their x. That is 0 for all where it says nothing of their distances.
  std::vector<std::pair<double, SiteIndex>> by_x_;
  std::vector<std::size_t> places_;  ///< Of each retailer in that order.
};

}  // namespace clrip
