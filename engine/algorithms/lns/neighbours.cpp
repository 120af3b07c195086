#include "engine/algorithms/lns/neighbours.hpp"

#include <algorithm>
#include <numeric>

namespace clrip::lns {
namespace {

/// A ruin walks a list until it has met enough different routes, so a list spans several routes.
constexpr std::size_t most_neighbours = 80;

}  // namespace

Neighbours::Neighbours(std::size_t retailers, const Distances& distances)
    : distances_(distances),
      width_(std::min(retailers, most_neighbours)),
      lists_(retailers * width_),
      is_listed_(retailers),
      everyone_(retailers),
      away_(retailers) {
  std::iota(everyone_.begin(), everyone_.end(), 0U);
}

void Neighbours::list(std::size_t retailer) {
  distances_.to_each(retailer, everyone_, away_);
  away_[retailer] = -1;  // First, even before another retailer at the same place.
  SiteIndex* nearest = &lists_[retailer * width_];
  std::partial_sort_copy(everyone_.begin(), everyone_.end(), nearest, nearest + width_,
                         [&](std::size_t a, std::size_t b) {
                           return away_[a] < away_[b] || (away_[a] == away_[b] && a < b);
                         });
  is_listed_[retailer] = 1;
}

}  // namespace clrip::lns
