#pragma once

#include <array>
#include <cassert>

#include "clrip/random.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/homes.hpp"
#include "engine/algorithms/lns/neighbours.hpp"
#include "engine/algorithms/lns/routing.hpp"
#include "engine/model/formula_shape.hpp"
#include "engine/model/plane_scan.hpp"

namespace clrip::lns {

/// Which retailers go back first: any, those of the largest demand, or those farthest from a depot
/// or nearest to one.
enum class Order { shuffled, largest, farthest, nearest };

/// The orders have the weights 4, 4, 2 and 1 that Christiaens and Vanden Berghe give them.
inline Order draw_order(Random& random) {
  using enum Order;
  static constexpr std::array tickets = {shuffled, shuffled, shuffled, shuffled, largest, largest,
                                         largest,  largest,  farthest, farthest, nearest};
  return tickets[random.below(tickets.size())];
}

/// Puts retailers back where they cost least. The cost of a place is the rise in its route's cost,
/// plus what the rows and the depot's terms charge.
template <SearchPricer Pricer>
class Recreate {
 public:
  Recreate(const Instance& instance, const Distances& distances, const Neighbours& neighbours,
           Routing<Pricer>& routing, const Homes<Pricer>& homes, Random& random)
      : distances_(distances),
        neighbours_(neighbours),
        routing_(routing),
        homes_(homes),
        random_(random),
        plane_scan_(PlaneScan::of(instance, distances)),
        most_scanned_(has_slow_distances(instance) ? most_stops_of_short_tour : most_stops_to_scan),
        most_scanned_plainly_(plane_scan_ ? least_stops_for_vectors - 1 : most_scanned_),
        may_gain_by_length_(may_fall_with_length(instance)),
        term_charges_(instance.depots.size()) {}

  /// Sorts the retailers that are to be put back, by a rule drawn at random.
  void choose_order(std::vector<SiteIndex>& removed) {
    random_.shuffle(std::span(removed));
    const Order rule = draw_order(random_);
    if (rule == Order::shuffled) return;
    keyed_.clear();
    for (const SiteIndex stop : removed) {
      const double trip = homes_.nearest(stop).round_trip;
      const double if_not_nearest = rule == Order::largest ? -routing_.load_of(stop).demand : -trip;
      keyed_.emplace_back(rule == Order::nearest ? trip : if_not_nearest, stop);
    }
    // A stable sort without unpredictable branches: each one's place is the count of those before.
    for (std::size_t i = 0; i < keyed_.size(); ++i) {
      std::size_t place = 0;
      for (std::size_t j = 0; j < keyed_.size(); ++j) {
        place += static_cast<std::size_t>(keyed_[j].first < keyed_[i].first) +
                 (static_cast<std::size_t>(keyed_[j].first == keyed_[i].first) &
                  static_cast<std::size_t>(j < i));
      }
      removed[place] = keyed_[i].second;
    }
  }

  /// Chooses the tours that the next insertions try: those that this trial has touched, and those
  /// of the first retailers in `nearby` that have room for one of `waiting`. That keeps the time of
  /// an insertion from growing with the instance.
  void survey(std::span<const SiteIndex> nearby, std::span<const SiteIndex> waiting) {
    const auto& tours = routing_.tours();
    double least = unlimited;
    for (const SiteIndex stop : waiting) least = std::min(least, routing_.load_of(stop).demand);
    nearby = nearby.first(std::min(nearby.size(), surveyed_retailers));
    last_seen_.resize(tours.size());
    ++survey_;
    // Which tours have room cannot be predicted, so this has no branch on it. Each is written at
    // the end of the list, and the count moves past it only if it belongs there.
    make_room(routing_.touched().size() + nearby.size() + waiting.size());
    std::size_t count = 0;
    for (const std::uint32_t index : routing_.touched()) {
      last_seen_[index] = survey_;
      candidates_[count] = index;
      count += static_cast<std::size_t>(!tours[index].empty());
    }
    const std::size_t most = count + most_untouched_tours;
    for (const SiteIndex near : nearby) {
      if (count == most) break;
      if (!routing_.is_served(near)) continue;
      const std::uint32_t index = routing_.tour_of(near);
      candidates_[count] = index;
      count += static_cast<std::size_t>(std::exchange(last_seen_[index], survey_) != survey_) &
               has_room(index, least);
    }
    candidate_count_ = count;
  }

  /// Serves one of the waiting retailers in the cheapest place, which may be a new route.
  /// A strict insertion joins no tour whose depot lacks room.
  void insert(SiteIndex stop, bool is_strict = false) {
    assert(!routing_.is_served(stop));
    const double demand = routing_.load_of(stop).demand;
    std::size_t count = 0;
    for (const std::uint32_t index : std::span(candidates_).first(candidate_count_)) {
      shortlist_[count] = index;
      count += has_room(index, demand);
    }
    Insertion best;
    if constexpr (Routing<Pricer>::has_terms) ++insertions_;
    const auto is_refused = [&](std::size_t depot) {
      return is_strict && routing_.ledger().excess(depot) + demand > 0;
    };
    for (const std::uint32_t index : std::span(shortlist_).first(count)) {
      if (!is_refused(routing_.tours()[index].depot)) consider(index, stop, best);
    }
    if (best.increase >= homes_.nearest(stop).cost) {
      const auto alone = homes_.new_route_for(stop, best.increase);
      if (alone.increase <= best.increase) return start_route(stop, alone.depot);
    }
    [[maybe_unused]] const double rise_before = routing_.rise();
    routing_.insert(best.tour, best.position, stop, best.length, best.quote);
    assert(Routing<Pricer>::has_terms ||
           agree(best.increase, routing_.rise() - rise_before, rise_before) ||
           agree(best.increase, routing_.rise() - rise_before, best.quote.total()));
  }

  /// Gives one of the waiting retailers a new route, whatever the others offer.
  void serve_alone(SiteIndex stop) { start_route(stop, homes_.new_route_for(stop).depot); }

  /// Gives as many of these waiting retailers as fit a new route from this depot, whatever it
  /// costs. Returns how many that are.
  std::size_t serve_together(std::span<const SiteIndex> stops, std::size_t depot) {
    start_route(stops.front(), depot);
    const std::uint32_t index = routing_.tour_of(stops.front());
    std::size_t served = 1;
    for (; served < stops.size() && has_room(index, routing_.load_of(stops[served]).demand) != 0;
         ++served) {
      Insertion best;
      consider(index, stops[served], best);
      routing_.insert(index, best.position, stops[served], best.length, best.quote);
    }
    return served;
  }

 private:
  /// Added to a place's detour without a branch: nothing if it is seen, and infinity if overlooked.
  static constexpr std::array<double, 2> blinds = {0, unlimited};

  /// A place for a retailer, with its tour's length and cost afterwards.
  struct Insertion {
    double increase = unlimited;  ///< The depot's charge included.
    std::uint32_t tour = 0;
    std::size_t position = 0;
    double length = 0;
    Quote quote = {};
  };

  /// 1 or 0.
  [[nodiscard]] std::size_t has_room(std::uint32_t index, double demand) const {
    return static_cast<std::size_t>(routing_.has_room(routing_.tours()[index], demand));
  }

  void make_room(std::size_t candidates) {
    if (candidates_.size() >= candidates) return;
    candidates_.resize(candidates);
    shortlist_.resize(candidates);
  }

  void start_route(SiteIndex stop, std::size_t depot) {
    const std::uint32_t index = candidates_[candidate_count_++] = routing_.new_tour();
    routing_.edit(index, [&](auto& tour) {
      tour.depot = depot;
      tour.visits.front().node = stop;
      tour.visits.emplace_back();
    });
  }

  using Tour = typename Routing<Pricer>::Tour;

  /// The position that an insertion overlooks, if the tour has it.
  std::size_t draw_blink(const Tour& tour) {
    return random_.below(std::max(places_a_blink, tours_a_blink * tour.visits.size()));
  }

  /// The position with the shortest detour, and that detour.
  [[gnu::always_inline]] std::pair<std::size_t, double> place_anywhere(const Tour& tour,
                                                                       SiteIndex stop) {
    const std::size_t overlooked = draw_blink(tour);
    std::size_t position = 0;
    double detour = unlimited;
    distances_.with_both_ways([&](const auto to_and_from) {
      double from_previous = to_and_from(stop, tour.visits.back().node).second;
      for (std::size_t i = 0; i < tour.visits.size(); ++i) {
        const auto [to_next, back] = to_and_from(stop, tour.visits[i].node);
        const double extra = std::exchange(from_previous, back) + to_next - tour.visits[i].leg;
        const double seen = extra + blinds[i == overlooked ? 1 : 0];
        position = without_branch(seen < detour, i, position);
        detour = std::min(detour, seen);
      }
    });
    return {position, detour};
  }

  /// The same among the places beside the tour's nearest stops, and beside its depot.
  std::pair<std::size_t, double> place_beside_neighbours(std::uint32_t index, SiteIndex stop) {
    const std::span<const SiteIndex> nearby = neighbours_.of(stop);
    std::array<SiteIndex, most_neighbours> on_tour;
    std::size_t count = 0;
    for (std::size_t i = 0; i < nearby.size() && count < near_places; ++i) {
      on_tour[count] = nearby[i];
      count += static_cast<std::size_t>(routing_.is_on(nearby[i], index));
    }

    const Tour& tour = routing_.tours()[index];
    const std::size_t overlooked = random_.below(places_a_blink);
    return distances_.with_lookup([&](const auto between) {
      std::pair<std::size_t, double> best(0, unlimited);
      std::size_t tried = 0;
      const auto try_place = [&](std::size_t at, double there, double back) {
        const double detour =
            there + back - tour.visits[at].leg + blinds[tried++ == overlooked ? 1 : 0];
        best = {without_branch(detour < best.second, at, best.first),
                std::min(detour, best.second)};
      };
      const auto try_beside = [&](SiteIndex node, std::size_t before, std::size_t after) {
        const double to_node = between(stop, node);
        try_place(before, between(tour.node_before(before), stop), to_node);
        try_place(after, distances_.is_symmetric() ? to_node : between(node, stop),
                  between(stop, tour.visits[after].node));
      };
      for (const SiteIndex near : std::span(on_tour).first(count)) {
        const std::size_t at = routing_.position_of(near);
        try_beside(near, at, at + 1);
      }
      try_beside(tour.visits.back().node, tour.size(), 0);
      return best;
    });
  }

  /// Replaces `best` if this tour has a cheaper place. For a given load, the place with the
  /// shortest detour is taken to be the cheapest, so only that one is priced. Where a term may fall
  /// with the length, one at random is too.
  void consider(std::uint32_t index, SiteIndex stop, Insertion& best) {
    const Tour& tour = routing_.tours()[index];
    if constexpr (Routing<Pricer>::has_terms) {
      if (may_gain_by_length_) {
        const std::size_t at = random_.below(tour.visits.size());
        const Visit& next = tour.visits[at];
        weigh(index, stop,
              {at, distances_(tour.node_before(at), stop) + distances_(stop, next.node) - next.leg},
              best);
      }
    }
    if (tour.size() > most_scanned_plainly_) return consider_long(index, stop, best);
    weigh(index, stop, place_anywhere(tour, stop), best);
  }

  /// Stands apart, so that short tours do not pay for its calls.
  [[gnu::noinline]] void consider_long(std::uint32_t index, SiteIndex stop, Insertion& best) {
    const Tour& tour = routing_.tours()[index];
    weigh(index, stop,
          plane_scan_ && tour.size() <= most_scanned_
              ? plane_scan_->best_place(stop, tour.visits, draw_blink(tour))
              : place_beside_neighbours(index, stop),
          best);
  }

  [[gnu::always_inline]] void weigh(std::uint32_t index, SiteIndex stop,
                                    std::pair<std::size_t, double> place, Insertion& best) {
    const auto [position, detour] = place;
    const Tour& tour = routing_.tours()[index];
    const double demand = tour.load.demand + routing_.load_of(stop).demand;
    double offset = routing_.charge_for(stop, tour.depot) - routing_.total_of(tour);
    const double length = std::max(tour.length + detour, 0.0);
    const double floor =
        routing_.skips_floor() ? -unlimited : routing_.pricer().floor(demand, length);
    if constexpr (Routing<Pricer>::has_terms) {
      // As a rule, another retailer does not lower a depot's terms.
      if (floor + offset >= best.increase && !routing_.book().has_limits()) return;
      offset += term_charge(stop, tour.depot);
    }
    if (floor + offset >= best.increase) return;
    const auto load = tour.load + routing_.load_of(stop);
    const Quote quote = routing_.requote(tour, load, length);
    assert(is_at_most(routing_.pricer().floor(load.demand, length), quote.cost, 0));
    if constexpr (Routing<Pricer>::has_terms)
      offset += routing_.limit_charge(&tour, quote.type, load, length);
    const double increase = (Routing<Pricer>::has_vehicles ? quote.total() : quote.cost) + offset;
    if (increase < best.increase) best = {increase, index, position, length, quote};
  }

  /// Several of the tours that an insertion tries have the same depot.
  double term_charge(SiteIndex stop, std::size_t depot) {
    auto& [insertion, charge] = term_charges_[depot];
    if (std::exchange(insertion, insertions_) != insertions_)
      charge = routing_.term_charge_for(stop, depot);
    return charge;
  }

  const Distances& distances_;
  const Neighbours& neighbours_;
  Routing<Pricer>& routing_;
  const Homes<Pricer>& homes_;
  Random& random_;
  std::optional<PlaneScan> plane_scan_;
  std::size_t most_scanned_;
  std::size_t most_scanned_plainly_;  ///< Without vectors.
  std::vector<std::pair<double, SiteIndex>> keyed_;
  std::vector<std::uint32_t> candidates_;
  std::size_t candidate_count_ = 0;
  std::vector<std::uint32_t> shortlist_;
  std::vector<std::uint64_t> last_seen_;  ///< For each tour, the survey that last met it.
  std::uint64_t survey_ = 0;
  bool may_gain_by_length_;
  /// For each depot, the insertion that last asked for its terms, and what they charged.
  std::vector<std::pair<std::uint64_t, double>> term_charges_;
  std::uint64_t insertions_ = 0;
};

}  // namespace clrip::lns
