#pragma once

#include <array>
#include <cassert>
#include <optional>

#include "engine/algorithms/lns/depot_sets.hpp"
#include "engine/algorithms/lns/neighbours.hpp"
#include "engine/algorithms/lns/routing.hpp"
#include "engine/support/random.hpp"

namespace clrip::lns {

/// `condition ? chosen : other` without a branch. The negated condition is a mask of all ones or
/// all zeros, so this adds either the whole difference or nothing. Where the best place in a tour
/// lies cannot be predicted, so a branch on it would often be mispredicted.
inline std::size_t without_branch(bool condition, std::size_t chosen, std::size_t other) {
  return other + ((chosen - other) & -static_cast<std::size_t>(condition));
}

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

/// Puts retailers back where they cost least, using one set of depots. The cost of a place is the
/// rise in its route's cost, plus a penalty for any demand that it puts above the depot's capacity.
/// Opening costs play no part, since the set is given. Call `use` first.
template <class Pricer>
class Recreate {
 public:
  Recreate(const Instance& instance, const Distances& distances, Neighbours& neighbours,
           Routing<Pricer>& routing, Random& random)
      : distances_(distances),
        neighbours_(neighbours),
        routing_(routing),
        random_(random),
        homes_(instance.retailers.size()),
        last_seen_(most_tours_a_retailer * homes_.size() + 1) {}

  /// `depots` must outlive its use. Without capacities only a retailer's nearest one is tried.
  void use(const DepotSet& depots, bool has_capacities) {
    depots_ = depots;
    has_capacities_ = has_capacities;
    for (std::size_t retailer = 0; retailer < homes_.size(); ++retailer) {
      Home& home = homes_[retailer];
      home.round_trip = unlimited;
      for (const std::size_t depot : depots) {
        const double length = round_trip(depot, retailer);
        if (length < home.round_trip) home = {depot, length, 0};
      }
      home.cost = routing_.pricer().cost(routing_.load_of(retailer), home.round_trip);
    }
  }

  [[nodiscard]] std::size_t nearest_depot(std::size_t retailer) const {
    return homes_[retailer].depot;
  }

  /// The price of one unit of demand above a depot's capacity.
  void set_penalty(double penalty) { penalty_ = penalty; }

  /// Sorts the retailers that are to be put back, by a rule drawn at random.
  void choose_order(std::vector<SiteIndex>& removed) {
    random_.shuffle(std::span(removed));
    const Order rule = draw_order(random_);
    if (rule == Order::shuffled) return;
    const auto key = [&](SiteIndex stop) {
      if (rule == Order::largest) return -routing_.load_of(stop).demand;
      return rule == Order::farthest ? -homes_[stop].round_trip : homes_[stop].round_trip;
    };
    for (auto next = removed.begin(); next != removed.end(); ++next) {  // A stable insertion sort.
      std::rotate(std::ranges::upper_bound(removed.begin(), next, key(*next), {}, key), next,
                  next + 1);
    }
  }

  /// Serves an unserved retailer in the cheapest place, which may be a new route. `in_haste` takes
  /// a new route without looking further, so that a search which must end can still serve everyone.
  void insert(SiteIndex stop, bool in_haste = false) {
    assert(routing_.tour_of(stop) == routing_.unserved);
    Insertion best = new_route_for(stop);
    if (!in_haste) {
      for (const std::uint32_t index : tours_with_room_for(stop)) consider(index, stop, best);
    }
    [[maybe_unused]] const double cost_before = routing_.route_cost();
    [[maybe_unused]] const double penalty = penalty_at(best.depot, routing_.load_of(stop).demand);
    if (best.tour != routing_.unserved) {
      routing_.insert(best.tour, best.position, stop, best.length, best.cost);
    } else {
      routing_.edit(routing_.new_tour(), [&](auto& tour) {
        tour.depot = best.depot;
        tour.stops.push_back(stop);
      });
    }
    assert(agree(best.increase, routing_.route_cost() - cost_before + penalty, cost_before));
  }

  /// Moves a whole tour to the depot that serves it most cheaply, if that saves anything.
  /// `must_move` is for a tour whose depot is not in the set, and takes the best depot at any cost.
  ///
  /// Without its depot, the tour D > a > b > c > D is the ring a > b > c > a. Any depot can be put
  /// into any link of that ring: E between a and b gives E > b > c > a > E. So this finds, for each
  /// depot, the link where it adds least. The tour's own depot is tried too, at its other links.
  void rehome(std::uint32_t index, bool must_move = false) {
    const auto& tour = routing_.tours()[index];
    if (tour.stops.empty()) return;
    const std::size_t size = tour.stops.size();
    const double closing = distances_(tour.stops.back(), tour.stops.front());
    const double ring = tour.length - tour.legs.front() - tour.legs.back() + closing;
    // Zero or less: how the overload of its present depot changes if the tour leaves.
    const double relief = routing_.extra_overload(tour.depot, -tour.load.demand);
    double least = must_move ? unlimited : tour.cost - least_saving * std::abs(tour.cost);
    std::optional<Move> best;
    const auto try_depot = [&](std::size_t depot) {
      std::size_t first = 0;
      double shortest = unlimited;
      const std::size_t node = distances_.depot_node(depot);
      distances_.with_both_ways([&](const auto to_and_from) {
        double from_previous = to_and_from(node, tour.stops.back()).second;
        for (std::size_t i = 0; i < size; ++i) {
          const auto [to_next, back] = to_and_from(node, tour.stops[i]);
          const double length =
              std::exchange(from_previous, back) + to_next - (i == 0 ? closing : tour.legs[i]);
          first = without_branch(length < shortest, i, first);
          shortest = std::min(shortest, length);
        }
      });
      if (depot == tour.depot && first == 0) return;
      const double overload =
          depot == tour.depot ? 0 : relief + routing_.extra_overload(depot, tour.load.demand);
      const double cost = routing_.pricer().cost(tour.load, std::max(ring + shortest, 0.0));
      if (cost + penalty_ * overload >= least) return;
      least = cost + penalty_ * overload;
      best = {depot, first, cost};
    };
    // Without capacities, a short tour tries only the depots that are nearest to one of its stops.
    if (has_capacities_ || size > depots_.size()) {
      for (const std::size_t depot : depots_) try_depot(depot);
    } else {
      std::size_t tried = routing_.unserved;
      for (const SiteIndex stop : tour.stops) {
        if (std::exchange(tried, homes_[stop].depot) != homes_[stop].depot) try_depot(tried);
      }
    }
    if (!best) return;
    routing_.edit(index, [&](auto& moved) {
      moved.depot = best->depot;
      std::rotate(moved.stops.begin(),
                  moved.stops.begin() + static_cast<std::ptrdiff_t>(best->first_stop),
                  moved.stops.end());
    });
    assert(agree(best->cost, routing_.tours()[index].cost, 0));
  }

 private:
  /// With more routes than this, a retailer tries only the routes of so many of its neighbours.
  /// That keeps the time of an insertion from growing with the instance.
  static constexpr std::size_t nearby = 24;

  /// A relative saving below this may be rounding, and moving for it could go on for ever.
  static constexpr double least_saving = 1e-12;

  /// An insertion overlooks a place with a chance of one in this many, as in Christiaens and Vanden
  /// Berghe's "blinks". It overlooks at most one place in a tour, and in at most one tour in ten.
  static constexpr std::size_t places_a_blink = 100;
  static constexpr std::size_t tours_a_blink = 10;
  /// Added to a place's detour without a branch: nothing if it is seen, and infinity if overlooked.
  static constexpr std::array<double, 2> blinds = {0, unlimited};

  /// Bounds the tours' indices, with room to spare. A tour that a trial empties is free only after
  /// the trial, so each retailer may account for an emptied tour and a new one.
  static constexpr std::size_t most_tours_a_retailer = 3;

  struct Move {
    std::size_t depot = 0;
    std::size_t first_stop = 0;
    double cost = 0;
  };

  /// A retailer's nearest depot in the set, and a route from there to it alone.
  struct Home {
    std::size_t depot = 0;
    double round_trip = 0;
    double cost = 0;
  };

  /// A place for a retailer, with its tour's length and cost afterwards. No tour means a new one.
  struct Insertion {
    double increase = unlimited;  ///< The penalty included.
    std::size_t depot = 0;
    std::uint32_t tour = Routing<Pricer>::unserved;
    std::size_t position = 0;
    double length = 0;
    double cost = 0;
  };

  [[nodiscard]] double round_trip(std::size_t depot, std::size_t stop) const {
    const std::size_t node = distances_.depot_node(depot);
    return distances_(node, stop) + distances_(stop, node);
  }

  [[nodiscard]] double penalty_at(std::size_t depot, double demand) const {
    return has_capacities_ ? penalty_ * routing_.extra_overload(depot, demand) : 0;
  }

  [[nodiscard]] Insertion new_route_for(SiteIndex stop) const {
    const auto load = routing_.load_of(stop);
    const Home& home = homes_[stop];
    if (penalty_at(home.depot, load.demand) == 0) return {home.cost, home.depot};
    Insertion best;
    for (const std::size_t depot : depots_) {
      const double cost =
          routing_.pricer().cost(load, round_trip(depot, stop)) + penalty_at(depot, load.demand);
      if (cost < best.increase) best = {cost, depot};
    }
    return best;
  }

  /// Which routes have room cannot be predicted, so this has no branch on it. Each tour is written
  /// at the end of the list, and the count moves past it only if it belongs there.
  std::span<const std::uint32_t> tours_with_room_for(SiteIndex stop) {
    const auto& tours = routing_.tours();
    const double demand = routing_.load_of(stop).demand;
    const RouteLimits& limits = routing_.pricer();
    std::size_t count = 0;
    const auto offer = [&](std::uint32_t index, bool is_new) {
      const bool fits = limits.can_carry(tours[index].load.demand + demand);
      shortlist_[count] = index;
      count += static_cast<std::size_t>(fits) & static_cast<std::size_t>(is_new);
    };
    if (routing_.route_count() <= nearby) {
      for (std::uint32_t index = 0; index < tours.size(); ++index)
        offer(index, !tours[index].stops.empty());
    } else {
      ++visit_;
      for (const SiteIndex near : neighbours_.of(stop).first(nearby)) {
        const std::uint32_t index = routing_.tour_of(near);
        if (index != routing_.unserved)
          offer(index, std::exchange(last_seen_[index], visit_) != visit_);
      }
    }
    return {shortlist_.data(), count};
  }

  /// Replaces `best` if this tour has a cheaper place. For a given load, the place with the
  /// shortest detour is taken to be the cheapest, so only that one is priced.
  void consider(std::uint32_t index, SiteIndex stop, Insertion& best) {
    const auto& tour = routing_.tours()[index];
    const auto load = tour.load + routing_.load_of(stop);
    // Overlooking a place now and then keeps the greedy rule from rebuilding the same routes.
    const std::size_t overlooked =
        random_.below(std::max(places_a_blink, tours_a_blink * tour.stops.size()));
    std::size_t position = 0;
    double detour = unlimited;
    distances_.with_both_ways([&](const auto to_and_from) {
      const std::size_t home = distances_.depot_node(tour.depot);
      double from_previous = to_and_from(stop, home).second;
      const auto try_before = [&](std::size_t i, std::size_t next) {
        const auto [to_next, back] = to_and_from(stop, next);
        const double extra = std::exchange(from_previous, back) + to_next - tour.legs[i];
        const double seen = extra + blinds[i == overlooked ? 1 : 0];
        position = without_branch(seen < detour, i, position);
        detour = std::min(detour, seen);
      };
      for (std::size_t i = 0; i < tour.stops.size(); ++i) try_before(i, tour.stops[i]);
      try_before(tour.stops.size(), home);
    });
    const double length = std::max(tour.length + detour, 0.0);
    const double offset = penalty_at(tour.depot, routing_.load_of(stop).demand) - tour.cost;
    if (routing_.pricer().floor(load.demand, length) + offset >= best.increase) return;
    const double cost = routing_.pricer().cost(load, length);
    if (cost + offset < best.increase)
      best = {cost + offset, tour.depot, index, position, length, cost};
  }

  const Distances& distances_;
  Neighbours& neighbours_;
  Routing<Pricer>& routing_;
  Random& random_;
  std::span<const std::size_t> depots_;
  bool has_capacities_ = false;
  double penalty_ = 0;
  std::array<std::uint32_t, nearby + 1> shortlist_{};
  std::vector<Home> homes_;
  std::vector<std::uint64_t> last_seen_;  ///< For each tour, the insertion that last tried it.
  std::uint64_t visit_ = 0;
};

}  // namespace clrip::lns
