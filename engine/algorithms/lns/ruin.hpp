#pragma once

#include "engine/algorithms/lns/neighbours.hpp"
#include "engine/algorithms/lns/routing.hpp"
#include "engine/support/random.hpp"

namespace clrip::lns {

/// Removes a string of consecutive stops from each of a few routes near a random retailer, as in
/// Christiaens and Vanden Berghe's string removal. Half the strings spare a piece in their middle.
template <class Pricer>
void ruin(Routing<Pricer>& routing, Neighbours& neighbours, std::size_t retailers,
          double mean_removed, Random& random, std::vector<SiteIndex>& removed) {
  const auto from_one_to = [&](double most) {
    return 1 + static_cast<std::size_t>(random.unit() * most);
  };
  const double mean_route =
      static_cast<double>(retailers) / static_cast<double>(routing.route_count());
  const double longest = std::min(mean_removed, 2 * mean_route);
  std::size_t strings =
      from_one_to(std::max(1.0, 4 * mean_removed / (1 + std::min(longest, mean_route)) - 1));
  removed.clear();
  for (const SiteIndex near : neighbours.of(random.below(retailers))) {
    const std::uint32_t index = routing.tour_of(near);
    if (index == routing.unserved || routing.is_touched(index)) continue;
    routing.edit(index, [&](auto& tour) {
      std::vector<SiteIndex>& stops = tour.stops;
      const std::size_t size = stops.size();
      const std::size_t length = from_one_to(std::min(static_cast<double>(size), longest));
      const bool is_split = length > 1 && length < size && random.chance(0.5);
      const std::size_t spared = is_split ? 1 + random.below(size - length) : 0;
      const std::size_t span = length + spared;
      const auto at = static_cast<std::size_t>(std::ranges::find(stops, near) - stops.begin());
      const std::size_t earliest = at + 1 > span ? at + 1 - span : 0;
      const std::size_t start = earliest + random.below(std::min(at, size - span) - earliest + 1);
      const std::size_t gap = start + (is_split ? 1 + random.below(length - 1) : 0);
      std::size_t kept = start;
      for (std::size_t i = start; i < size; ++i) {
        if (i >= start + span || (i >= gap && i < gap + spared)) {
          stops[kept++] = stops[i];
        } else {
          removed.push_back(stops[i]);
        }
      }
      stops.resize(kept);
    });
    if (--strings == 0) return;
  }
}

}  // namespace clrip::lns
