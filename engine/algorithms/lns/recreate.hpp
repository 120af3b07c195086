#pragma once

#include <array>
#include <optional>

#include "engine/algorithms/lns/depot_sets.hpp"
#include "engine/algorithms/lns/neighbours.hpp"
#include "engine/algorithms/lns/routing.hpp"
#include "engine/support/random.hpp"

namespace clrip::lns {

/// Puts retailers back where they cost least, using one set of depots.
template <class Pricer>
class Recreate {
 public:
  Recreate(const Instance& instance, const Distances& distances, Neighbours& neighbours,
           Routing<Pricer>& routing, Random& random)
      : distances_(distances),
        neighbours_(neighbours),
        routing_(routing),
        random_(random),
        capacity_(working_limit(instance.model.route_capacity)),
        homes_(instance.retailers.size()),
        last_seen_(3 * homes_.size() + 1) {}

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

  /// At random, by demand, or by distance from the depots.
  void choose_order(std::vector<SiteIndex>& removed) {
    random_.shuffle(std::span(removed));
    const std::size_t rule = random_.below(11);
    if (rule < 4) return;
    const auto key = [&](SiteIndex stop) {
      if (rule < 8) return -routing_.load_of(stop).demand;
      return rule < 10 ? -homes_[stop].round_trip : homes_[stop].round_trip;
    };
    for (auto next = removed.begin(); next != removed.end(); ++next) {  // A stable insertion sort.
      std::rotate(std::ranges::upper_bound(removed.begin(), next, key(*next), {}, key), next,
                  next + 1);
    }
  }

  /// `in_haste` skips the search for a route to join.
  void insert(SiteIndex stop, bool in_haste = false) {
    Insertion best = new_route_for(stop);
    if (!in_haste) {
      for (const std::uint32_t index : tours_with_room_for(stop)) consider(index, stop, best);
    }
    if (best.tour != routing_.unserved) {
      routing_.insert(best.tour, best.position, stop, best.length, best.cost);
      return;
    }
    routing_.edit(routing_.new_tour(), [&](auto& tour) {
      tour.depot = best.depot;
      tour.stops.push_back(stop);
    });
  }

  /// Treats the tour as a ring, and joins it to the best depot at the best place.
  void rehome(std::uint32_t index, bool must_move = false) {
    const auto& tour = routing_.tours()[index];
    if (tour.stops.empty()) return;
    const std::size_t size = tour.stops.size();
    const double closing = distances_(tour.stops.back(), tour.stops.front());
    const double ring = tour.length - tour.legs.front() - tour.legs.back() + closing;
    const double relief = routing_.extra_overload(tour.depot, -tour.load.demand);
    double least = must_move ? unlimited : tour.cost - 1e-12 * std::abs(tour.cost);
    std::optional<std::pair<std::size_t, std::size_t>> best;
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
          first += (i - first) & -static_cast<std::size_t>(length < shortest);
          shortest = std::min(shortest, length);
        }
      });
      if (depot == tour.depot && first == 0) return;
      const double overload =
          depot == tour.depot ? 0 : relief + routing_.extra_overload(depot, tour.load.demand);
      const double cost =
          routing_.pricer().cost(tour.load, std::max(ring + shortest, 0.0)) + penalty_ * overload;
      if (cost >= least) return;
      least = cost;
      best = {depot, first};
    };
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
      moved.depot = best->first;
      std::rotate(moved.stops.begin(),
                  moved.stops.begin() + static_cast<std::ptrdiff_t>(best->second),
                  moved.stops.end());
    });
  }

 private:
  /// With more routes than this, only those of so many neighbours are tried.
  static constexpr std::size_t nearby = 24;

  static constexpr std::array<double, 2> blinds = {0, unlimited};

  struct Home {
    std::size_t depot = 0;
    double round_trip = 0;
    double cost = 0;
  };

  struct Insertion {
    double increase = unlimited;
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

  /// Free of branches, since which routes have room cannot be predicted.
  std::span<const std::uint32_t> tours_with_room_for(SiteIndex stop) {
    const auto& tours = routing_.tours();
    const double demand = routing_.load_of(stop).demand;
    std::size_t count = 0;
    const auto offer = [&](std::uint32_t index, bool is_new) {
      const bool fits = tours[index].load.demand + demand <= capacity_;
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

  void consider(std::uint32_t index, SiteIndex stop, Insertion& best) {
    const auto& tour = routing_.tours()[index];
    const auto load = tour.load + routing_.load_of(stop);
    // Overlooking a place now and then keeps the greedy rule from rebuilding the same routes.
    const std::size_t overlooked =
        random_.below(std::max<std::size_t>(100, 10 * tour.stops.size()));
    std::size_t position = 0;
    double detour = unlimited;
    distances_.with_both_ways([&](const auto to_and_from) {
      const std::size_t home = distances_.depot_node(tour.depot);
      double from_previous = to_and_from(stop, home).second;
      const auto try_before = [&](std::size_t i, std::size_t next) {
        const auto [to_next, back] = to_and_from(stop, next);
        const double extra = std::exchange(from_previous, back) + to_next - tour.legs[i];
        const double seen = extra + blinds[i == overlooked ? 1 : 0];
        position += (i - position) & -static_cast<std::size_t>(seen < detour);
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
  double capacity_;
  std::span<const std::size_t> depots_;
  bool has_capacities_ = false;
  double penalty_ = 0;
  std::array<std::uint32_t, nearby + 1> shortlist_{};
  std::vector<Home> homes_;
  std::vector<std::uint64_t> last_seen_;  ///< For each tour, the insertion that last tried it.
  std::uint64_t visit_ = 0;
};

}  // namespace clrip::lns
