#pragma once

#include "clrip/random.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/routing.hpp"

namespace clrip::lns {

/// Takes `length` stops out of a tour, from a string that passes through `near`, and adds them to
/// `removed`. From a > b > c > d > e, a string of three may be b, c, d, or with c spared b, d, e.
/// `MarksLegs` is as in Routing::edit.
template <bool MarksLegs = false>
void remove_string(std::vector<Visit>& visits, SiteIndex near, std::size_t length, Random& random,
                   std::vector<SiteIndex>& removed) {
  const std::size_t size = visits.size() - 1;
  const bool is_split = length > 1 && length < size && random.chance(chance_to_spare);
  const std::size_t spared = is_split ? 1 + random.below(size - length) : 0;
  const std::size_t span = length + spared;
  const auto at =
      static_cast<std::size_t>(std::ranges::find(visits, near, &Visit::node) - visits.begin());
  const std::size_t earliest = at + 1 > span ? at + 1 - span : 0;
  const std::size_t start = earliest + random.below(std::min(at, size - span) - earliest + 1);
  const std::size_t gap = start + (is_split ? 1 + random.below(length - 1) : 0);
  // Each stop is written to both lists, and only the count of the right one moves past it.
  std::size_t taken = removed.size();
  removed.resize(taken + length + 1);
  std::size_t kept = 0;
  [[maybe_unused]] std::size_t follows_gap = 0;
  for (std::size_t i = 0; i <= size; ++i) {
    const auto goes =
        static_cast<std::size_t>(i - start < span) - static_cast<std::size_t>(i - gap < spared);
    removed[taken] = visits[kept].node = visits[i].node;
    if constexpr (MarksLegs)
      visits[kept].leg = std::exchange(follows_gap, goes) != 0 ? unknown_leg : visits[i].leg;
    taken += goes;
    kept += 1 - goes;
  }
  removed.pop_back();
  visits.resize(kept);
}

/// Removes one string from each of a few routes, as in Christiaens and Vanden Berghe's string
/// removal. The strings pass through the first of the retailers in `nearby`, so neighbouring routes
/// then have room at the same spot, and can trade stops. `removed` receives the retailers, of which
/// there are roughly `mean_removed`. `served` counts the retailers on all routes.
template <SearchPricer Pricer>
void ruin(Routing<Pricer>& routing, std::span<const SiteIndex> nearby, std::size_t served,
          double mean_removed, Random& random, std::vector<SiteIndex>& removed) {
  const auto from_one_to = [&](double most) {
    return 1 + static_cast<std::size_t>(static_cast<int>(random.unit() * most));
  };
  const double mean_route =
      static_cast<double>(served) / static_cast<double>(routing.route_count());
  const double longest = std::min(longest_string * mean_removed, 2 * mean_route);
  // The number of strings and their length are both uniform from 1, so they average (1 + most) / 2.
  // This is the most strings for which the product of those two means is `mean_removed`.
  const double most_strings = 4 * mean_removed / (1 + std::min(longest, mean_route)) - 1;
  std::size_t strings = from_one_to(std::max(1.0, most_strings));
  removed.clear();
  for (const SiteIndex near : nearby) {
    if (!routing.is_served(near) || routing.is_touched(routing.tour_of(near))) continue;
    const auto cut = [&]<bool MarksLegs>(std::bool_constant<MarksLegs> /*marks*/) {
      routing.template edit<MarksLegs>(routing.tour_of(near), [&](auto& tour) {
        const std::size_t length = from_one_to(std::min(static_cast<double>(tour.size()), longest));
        remove_string<MarksLegs>(tour.visits, near, length, random, removed);
      });
    };
    routing.tours()[routing.tour_of(near)].is_long() ? cut(std::true_type())
                                                     : cut(std::false_type());
    if (--strings == 0) return;
  }
}

/// If the depot of `larger` is overloaded, removes that retailer, and the nearest smaller one whose
/// depot has room for the difference. Put back in that order under a high penalty, the two change
/// depots. Strings seldom manage that where the two lie far apart. Returns whether it did so.
template <SearchPricer Pricer>
bool ruin_to_relieve(Routing<Pricer>& routing, const Distances& distances, SiteIndex larger,
                     std::span<const SiteIndex> served, std::vector<SiteIndex>& removed) {
  const auto excess_at = [&](std::size_t stop) {
    return routing.ledger().excess(routing.tours()[routing.tour_of(stop)].depot);
  };
  if (excess_at(larger) <= 0) return false;
  SiteIndex smaller = larger;
  double nearest = unlimited;
  for (const SiteIndex stop : served) {
    const double difference = routing.load_of(larger).demand - routing.load_of(stop).demand;
    if (difference <= 0 || excess_at(stop) + difference > 0 || distances(larger, stop) >= nearest)
      continue;
    nearest = distances(larger, stop);
    smaller = stop;
  }
  if (smaller == larger) return false;
  removed = {larger, smaller};
  for (const SiteIndex stop : removed) {
    routing.edit(routing.tour_of(stop), [&](auto& tour) {
      tour.visits.erase(std::ranges::find(tour.visits, stop, &Visit::node));
    });
  }
  return true;
}

}  // namespace clrip::lns
