#pragma once

#include "engine/algorithms/lns/neighbours.hpp"
#include "engine/algorithms/lns/routing.hpp"
#include "engine/support/random.hpp"

namespace clrip::lns {

/// Half the strings spare a piece in their middle, so that both ends of it can be joined anew.
inline constexpr double chance_to_spare = 0.5;

/// Takes `length` stops out of a route, from a string that passes through `near`, and adds them to
/// `removed`. From a > b > c > d > e, a string of three may be b, c, d, or with c spared b, d, e.
inline void remove_string(std::vector<SiteIndex>& stops, SiteIndex near, std::size_t length,
                          Random& random, std::vector<SiteIndex>& removed) {
  const std::size_t size = stops.size();
  const bool is_split = length > 1 && length < size && random.chance(chance_to_spare);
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
}

/// Removes one string from each of a few routes near a random retailer, as in Christiaens and
/// Vanden Berghe's string removal. Neighbouring routes then have room at the same spot, and can
/// trade stops. `removed` receives the retailers, of which there are roughly `mean_removed`.
template <class Pricer>
void ruin(Routing<Pricer>& routing, Neighbours& neighbours, std::size_t retailers,
          double mean_removed, Random& random, std::vector<SiteIndex>& removed) {
  const auto from_one_to = [&](double most) {
    return 1 + static_cast<std::size_t>(random.unit() * most);
  };
  const double mean_route =
      static_cast<double>(retailers) / static_cast<double>(routing.route_count());
  const double longest = std::min(mean_removed, 2 * mean_route);
  // The number of strings and their length are both uniform from 1, so they average (1 + most) / 2.
  // This is the most strings for which the product of those two means is `mean_removed`.
  const double most_strings = 4 * mean_removed / (1 + std::min(longest, mean_route)) - 1;
  std::size_t strings = from_one_to(std::max(1.0, most_strings));
  removed.clear();
  for (const SiteIndex near : neighbours.of(random.below(retailers))) {
    const std::uint32_t index = routing.tour_of(near);
    if (index == routing.unserved || routing.is_touched(index)) continue;
    routing.edit(index, [&](auto& tour) {
      const std::size_t length =
          from_one_to(std::min(static_cast<double>(tour.stops.size()), longest));
      remove_string(tour.stops, near, length, random, removed);
    });
    if (--strings == 0) return;
  }
}

/// Removes a random retailer of an overloaded depot, and the nearest smaller one whose depot has
/// room for the difference. Put back in that order under a high penalty, the two change depots.
/// Strings seldom manage that where the two lie far apart. Returns false if there is no such pair.
template <class Pricer>
bool ruin_to_relieve(Routing<Pricer>& routing, const Distances& distances, std::size_t retailers,
                     Random& random, std::vector<SiteIndex>& removed) {
  const auto depot_of = [&](std::size_t stop) {
    return routing.tours()[routing.tour_of(stop)].depot;
  };
  const std::size_t larger = random.below(retailers);
  const double demand = routing.load_of(larger).demand;
  if (routing.extra_overload(depot_of(larger), -demand) == 0) return false;
  std::size_t smaller = retailers;
  double nearest = unlimited;
  for (std::size_t stop = 0; stop < retailers; ++stop) {
    const double difference = demand - routing.load_of(stop).demand;
    if (difference <= 0 || routing.extra_overload(depot_of(stop), difference) > 0 ||
        distances(larger, stop) >= nearest)
      continue;
    nearest = distances(larger, stop);
    smaller = stop;
  }
  if (smaller == retailers) return false;
  removed = {static_cast<SiteIndex>(larger), static_cast<SiteIndex>(smaller)};
  for (const SiteIndex stop : removed)
    routing.edit(routing.tour_of(stop), [&](auto& tour) { std::erase(tour.stops, stop); });
  return true;
}

}  // namespace clrip::lns
