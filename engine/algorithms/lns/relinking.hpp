#pragma once

#include <algorithm>
#include <vector>

#include "engine/algorithms/lns/routing.hpp"

namespace clrip::lns {

/// Replaces two links by two others, so that a retailer comes next to a near one. Within a tour
/// that turns a piece round (2-opt), and between two it exchanges their ends (2-opt*). Removing
/// strings cannot move so many stops at once, which long routes need. The distances must be
/// symmetric.
template <SearchPricer Pricer>
class Relinking {
 public:
  Relinking(const Distances& distances, Routing<Pricer>& routing)
      : distances_(distances), routing_(routing) {}

  /// Makes the first such change that fits the vehicles, and adds less than `most_length`. Returns
  /// whether there was one.
  bool relink(SiteIndex stop, SiteIndex near, double most_length) {
    const Place here = place_of(stop);
    const Place there = place_of(near);
    if (tour(here).depot != tour(there).depot) return false;
    const double joined = distances_(stop, near);
    for (const bool cuts_after_here : {false, true}) {
      for (const bool cuts_after_there : {false, true}) {
        if (here.tour == there.tour && cuts_after_here != cuts_after_there) continue;
        const Cut first = cut_at(here, cuts_after_here);
        const Cut second = cut_at(there, cuts_after_there);
        if (first.loose_end == near || second.loose_end == stop) continue;
        const double extra =
            joined + distances_(first.loose_end, second.loose_end) - first.leg - second.leg;
        if (extra >= most_length) continue;
        if (here.tour == there.tour) return turn_round(here.tour, first.position, second.position);
        if (exchange_ends(here.tour, first.position, there.tour, second.position,
                          cuts_after_here == cuts_after_there))
          return true;
      }
    }
    return false;
  }

 private:
  using Tour = typename Routing<Pricer>::Tour;

  struct Place {
    std::uint32_t tour = 0;
    std::size_t position = 0;
  };

  /// The link that leads to `position`. `loose_end` is its end that is not the retailer.
  struct Cut {
    std::size_t position = 0;
    SiteIndex loose_end = 0;
    double leg = 0;
  };

  [[nodiscard]] Place place_of(SiteIndex stop) const {
    return {routing_.tour_of(stop), routing_.position_of(stop)};
  }
  [[nodiscard]] const Tour& tour(Place place) const { return routing_.tours()[place.tour]; }

  [[nodiscard]] Cut cut_at(Place place, bool is_after) const {
    const Tour& own = tour(place);
    const std::size_t position = place.position + (is_after ? 1 : 0);
    return {position, is_after ? own.visits[position].node : own.node_before(position),
            own.visits[position].leg};
  }

  bool turn_round(std::uint32_t index, std::size_t one, std::size_t other) {
    routing_.edit(index, [&](Tour& edited) {
      std::ranges::reverse(
          std::span(edited.visits)
              .subspan(std::min(one, other), std::max(one, other) - std::min(one, other)));
    });
    return true;
  }

  /// With `joins_heads`, the two beginnings make one tour and the two ends the other.
  bool exchange_ends(std::uint32_t first, std::size_t first_cut, std::uint32_t second,
                     std::size_t second_cut, bool joins_heads) {
    const std::span<const Visit> one = routing_.tours()[first].stops();
    const std::span<const Visit> other = routing_.tours()[second].stops();
    double demand = 0;
    for (const std::span<const Visit> piece :
         {one.first(first_cut),
          joins_heads ? other.first(second_cut) : other.subspan(second_cut)}) {
      for (const Visit& visit : piece) demand += routing_.load_of(visit.node).demand;
    }
    const double rest =
        routing_.tours()[first].load.demand + routing_.tours()[second].load.demand - demand;
    if (!routing_.pricer().can_carry(demand) || !routing_.pricer().can_carry(rest)) return false;

    std::vector<Visit> turned(other.begin(), other.end());
    if (joins_heads) std::ranges::reverse(turned);
    const auto kept =
        static_cast<std::ptrdiff_t>(joins_heads ? other.size() - second_cut : second_cut);
    std::vector<Visit> new_first(one.begin(), one.begin() + static_cast<std::ptrdiff_t>(first_cut));
    new_first.insert(new_first.end(), turned.begin() + kept, turned.end());
    turned.erase(turned.begin() + kept, turned.end());
    turned.insert(turned.end(), one.begin() + static_cast<std::ptrdiff_t>(first_cut), one.end());
    // A retailer must leave its tour before it joins another.
    routing_.edit(second, [](Tour& edited) { edited.visits.resize(1); });
    refill(first, new_first);
    refill(second, turned);
    return true;
  }

  void refill(std::uint32_t index, std::vector<Visit>& stops) {
    stops.emplace_back();
    routing_.edit(index, [&](Tour& edited) { edited.visits = stops; });
  }

  const Distances& distances_;
  Routing<Pricer>& routing_;
};

}  // namespace clrip::lns
