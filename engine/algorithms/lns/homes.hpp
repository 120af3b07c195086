#pragma once

#include <optional>

#include "clrip/stop.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/routing.hpp"

namespace clrip::lns {

/// Joins routes to the best depots of one set. Call `use` first.
template <SearchPricer Pricer>
class Homes {
 public:
  /// A depot for a route, and what the route then adds to the costs and the depots' charges.
  struct Offer {
    double increase = unlimited;
    std::size_t depot = 0;
  };

  /// A retailer's nearest depot in the set, and a route from there to it alone.
  struct Nearest {
    std::size_t depot = 0;
    double round_trip = unlimited;
    double cost = 0;
  };

  Homes(std::size_t retailers, const Distances& distances, Routing<Pricer>& routing)
      : distances_(distances), routing_(routing), nearest_(retailers) {}

  /// Unless it `tries_all`, only the depots that are nearest to some stop of a route are tried.
  /// Once stopped, it takes the nearest of just a few depots.
  ///
  /// With a `part` of a solution, only that part's retailers may be asked about afterwards.
  void use(std::span<const std::size_t> depots, bool tries_all, const Stop& stop = Stop(),
           const Solution* part = nullptr) {
    constexpr std::size_t few = 64;
    tries_all_ = tries_all;
    if (knows_all_ && std::ranges::equal(depots, depots_)) return;
    depots_.assign(depots.begin(), depots.end());
    knows_all_ = part == nullptr;
    std::size_t done = 0;
    const auto find = [&](std::size_t retailer) {
      if (depots.size() > few && done++ % few == 0 && stop.reached()) depots = depots.first(few);
      find_nearest(retailer, depots);
    };
    if (part == nullptr) {
      for (std::size_t retailer = 0; retailer < nearest_.size(); ++retailer) find(retailer);
      return;
    }
    for (const Route& route : part->routes) {
      for (const std::size_t retailer : route.retailers) find(retailer);
    }
  }

  /// Makes the next `use` look for the nearest depots afresh, after a change of the distances.
  void forget() { knows_all_ = false; }

  [[nodiscard]] const Nearest& nearest(std::size_t retailer) const { return nearest_[retailer]; }

  /// The best depot for a route to this retailer alone. It may miss one that adds more than
  /// `enough`.
  [[nodiscard]] Offer new_route_for(SiteIndex stop,
                                    [[maybe_unused]] double enough = unlimited) const {
    const auto& load = routing_.load_of(stop);
    const auto charge = [&](std::size_t depot) {
      return routing_.ledger().charge(depot, load.demand, Transfer::joins) +
             routing_.overall_charge_for(stop, depot);
    };
    if constexpr (Routing<Pricer>::has_terms) {
      if (routing_.limits_amounts() || routing_.book().counts_depots())
        return new_route_under_terms(stop, charge, enough);
    }
    if (Routing<Pricer>::has_vehicles && routing_.ledger().has_counts()) {
      const std::size_t depot = nearest_[stop].depot;
      if (charge(depot) == 0 && routing_.ledger().has_route_left(depot))
        return {routing_.best_vehicle(depot, load, nearest_[stop].round_trip).total(), depot};
    } else if (charge(nearest_[stop].depot) == 0) {
      return {nearest_[stop].cost + routing_.surcharge(load.demand), nearest_[stop].depot};
    }
    Offer best;
    for (const std::size_t depot : depots_) {
      const double cost =
          routing_.best_vehicle(depot, load, round_trip(depot, stop)).total() + charge(depot);
      if (cost < best.increase) best = {cost, depot};
    }
    return best;
  }

  /// Moves a whole tour to the depot that serves it most cheaply, if that saves anything. A tour
  /// whose depot is not in the set `must_move`, and takes the best depot at any cost.
  ///
  /// Without its depot, the tour D > a > b > c > D is the ring a > b > c > a. Any depot can be put
  /// into any link of that ring: E between a and b gives E > b > c > a > E. So this finds, for each
  /// depot, the link where it adds least. The tour's own depot is tried too, at its other links.
  void rehome(std::uint32_t index, bool must_move = false) {
    const auto& tour = routing_.tours()[index];
    if (tour.empty()) return;
    const std::span<const Visit> stops = tour.stops();
    const double closing = distances_(stops.back().node, stops.front().node);
    const double ring = tour.length - tour.visits.front().leg - tour.visits.back().leg + closing;
    double longest = closing;
    for (const Visit& stop : stops.subspan(1)) longest = std::max(longest, stop.leg);
    // No depot can do better than to replace the longest link at no length.
    const double least_cost =
        routing_.pricer().floor(tour.load.demand, std::max(ring - longest, 0.0));
    const double relief = routing_.ledger().charge(tour.depot, tour.load.demand, Transfer::leaves);
    const double present = routing_.total_of(tour);
    [[maybe_unused]] IfTerms<typename Pricer::Load, std::optional<TermBook::Departure>> departure;
    double least = must_move ? unlimited : present - least_rehoming_saving * std::abs(present);
    std::optional<Move> best;
    const auto try_depot = [&](std::size_t depot) {
      double charge = depot == tour.depot ? 0
                                          : relief + routing_.ledger().charge(
                                                         depot, tour.load.demand, Transfer::joins);
      charge += routing_.overall_charge_for(tour, depot);
      bool leaves_terms = false;
      bool has_limits = false;
      if constexpr (Routing<Pricer>::has_terms) {
        leaves_terms = depot != tour.depot && routing_.book().counts_depots();
        has_limits = routing_.book().has_limits();
        if (leaves_terms && !departure)
          departure = routing_.book().departure(tour.depot, tour.load);
      }
      if (least_cost + charge >= least && !leaves_terms && !has_limits) return;
      const auto [first, detour] = cheapest_link(stops, closing, distances_.depot_node(depot));
      if (depot == tour.depot && first == 0) return;
      const double length = std::max(ring + detour, 0.0);
      if constexpr (Routing<Pricer>::has_terms) {
        // As a rule, the terms of the depot that the tour joins do not fall.
        const double floor = routing_.pricer().floor(tour.load.demand, length) + charge;
        if (!has_limits && floor - (leaves_terms ? departure->saving : 0) >= least) return;
        if (leaves_terms)
          charge += routing_.book().charge_at(routing_.ledger(), depot, tour.load, &*departure);
      }
      const Quote quote = routing_.best_vehicle(depot, tour.load, length, &tour);
      const double cost = quote.total();
      if constexpr (Routing<Pricer>::has_terms)
        charge += routing_.limit_charge(&tour, quote.type, tour.load, length);
      if (cost + charge >= least) return;
      least = cost + charge;
      best = {depot, first, length};
    };
    if (tries_all_ || stops.size() > depots_.size()) {
      for (const std::size_t depot : depots_) try_depot(depot);
    } else {
      std::optional<std::size_t> tried;
      for (const Visit& stop : stops) {
        const std::size_t depot = nearest_[stop.node].depot;
        if (std::exchange(tried, depot) != depot) try_depot(depot);
      }
    }
    if (!best) return;
    routing_.edit(index, [&](auto& moved) {
      moved.depot = best->depot;
      std::rotate(moved.visits.begin(),
                  moved.visits.begin() + static_cast<std::ptrdiff_t>(best->first_stop),
                  moved.visits.end() - 1);
    });
    if constexpr (Routing<Pricer>::has_vehicles) routing_.choose_vehicle_afresh(index);
    assert(routing_.lengths_agree(best->length, routing_.tours()[index].length));
  }

 private:
  struct Move {
    std::size_t depot = 0;
    std::size_t first_stop = 0;
    double length = 0;
  };

  [[nodiscard]] Offer new_route_under_terms(SiteIndex stop, const auto& charge,
                                            double enough) const {
    const auto& load = routing_.load_of(stop);
    Offer best;
    for (const std::size_t depot : depots_) {
      const double length = round_trip(depot, stop);
      if (!routing_.book().has_limits() &&
          routing_.pricer().floor(load.demand, length) > std::min(enough, best.increase))
        continue;
      const Quote quote = routing_.best_vehicle(depot, load, length);
      const double cost = quote.total() + charge(depot) + routing_.term_charge_for(stop, depot) +
                          routing_.limit_charge(nullptr, quote.type, load, length);
      if (cost < best.increase) best = {cost, depot};
    }
    return best;
  }

  void find_nearest(std::size_t retailer, std::span<const std::size_t> depots) {
    Nearest& home = nearest_[retailer] = {};
    for (const std::size_t depot : depots) {
      const double length = round_trip(depot, retailer);
      if (length < home.round_trip) home = {depot, length, 0};
    }
    home.cost = routing_.pricer().cost(routing_.load_of(retailer), home.round_trip);
  }

  [[nodiscard]] double round_trip(std::size_t depot, std::size_t stop) const {
    const std::size_t node = distances_.depot_node(depot);
    return distances_(node, stop) + distances_(stop, node);
  }

  /// The stop before which the node adds least to the ring, and the length that it adds.
  [[nodiscard]] std::pair<std::size_t, double> cheapest_link(std::span<const Visit> stops,
                                                             double closing,
                                                             std::size_t node) const {
    std::size_t first = 0;
    double shortest = unlimited;
    distances_.with_both_ways([&](const auto to_and_from) {
      double from_previous = to_and_from(node, stops.back().node).second;
      for (std::size_t i = 0; i < stops.size(); ++i) {
        const auto [to_next, back] = to_and_from(node, stops[i].node);
        const double length =
            std::exchange(from_previous, back) + to_next - (i == 0 ? closing : stops[i].leg);
        first = without_branch(length < shortest, i, first);
        shortest = std::min(shortest, length);
      }
    });
    return {first, shortest};
  }

  const Distances& distances_;
  Routing<Pricer>& routing_;
  std::vector<std::size_t> depots_;
  bool tries_all_ = false;
  bool knows_all_ = false;  ///< Whether `nearest_` is right for every retailer.
  std::vector<Nearest> nearest_;
};

}  // namespace clrip::lns
