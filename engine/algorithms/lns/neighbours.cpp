#include "engine/algorithms/lns/neighbours.hpp"

#include <algorithm>
#include <numeric>

#include "engine/algorithms/lns/constants.hpp"

namespace clrip::lns {

Neighbours::Neighbours(std::size_t retailers, const Distances& distances)
    : distances_(distances),
      width_(std::min(retailers, most_neighbours)),
      everyone_(retailers),
      lists_(retailers * width_),
      is_listed_(retailers) {
  std::iota(everyone_.begin(), everyone_.end(), 0U);
}

void Neighbours::list(std::size_t retailer) const {
  std::vector<double> away(everyone_.size());
  distances_.to_each(retailer, everyone_, away);
  away[retailer] = -1;  // First, even before another retailer at the same place.
  SiteIndex* nearest = &lists_[retailer * width_];
  std::partial_sort_copy(everyone_.begin(), everyone_.end(), nearest, nearest + width_,
                         [&](std::size_t a, std::size_t b) {
                           return away[a] < away[b] || (away[a] == away[b] && a < b);
                         });
}

}  // namespace clrip::lns
