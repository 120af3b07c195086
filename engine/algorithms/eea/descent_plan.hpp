#pragma once

// The routes that `descent` works on. Its moves cut them into pieces, and join those anew.

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <vector>

#include "clrip/depot_terms.hpp"
#include "clrip/operators.hpp"
#include "engine/model/open_depots.hpp"
#include "engine/model/search_pricer.hpp"

namespace clrip::eea {

template <class Pricer>
class DescentPlan {
 public:
  using Load = typename Pricer::Load;

  /// A route with running sums, by place. Its stops have the places 1 to `size()`, and place 0 is
  /// the depot. A tour that loses all its stops stays, for a later route to use.
  struct Tour {
    Route route;
    std::vector<double> there;  ///< From the first stop to this one.
    std::vector<double> back;   ///< From this one to the first, against the route's direction.
    std::vector<Load> up_to;
    std::vector<Load> from;
    double length = 0;
    double cost = 0;
    std::uint64_t digest = 0;

    [[nodiscard]] std::size_t size() const { return route.retailers.size(); }
    [[nodiscard]] std::size_t at(std::size_t place) const { return route.retailers[place - 1]; }
  };

  /// The stops of a tour from place `first` to `last`; none if `last` is `first - 1`.
  struct Piece {
    const Tour& tour;
    std::size_t first;
    std::size_t last;
    bool is_reversed = false;
  };
  using Pieces = std::initializer_list<Piece>;

  struct Change {
    std::size_t tour;
    Route route;
  };

  /// The context's instance and distances must outlive it.
  DescentPlan(const OperatorContext& context, const Pricer& pricer)
      : instance_(context.instance),
        distances_(context.distances),
        pricer_(pricer),
        loads_(loads_of(pricer, instance_)),
        depot_terms_(instance_),
        open_(instance_),
        tour_of_(loads_.size()),
        place_of_(loads_.size()) {}

  void assign(Solution solution) {
    used_ = solution.routes.size();
    tours_.resize(std::max(tours_.size(), used_ + 1));
    double total = 0;
    for (std::size_t i = 0; i < used_; ++i) {
      set(i, std::move(solution.routes[i]));
      total += std::abs(tours_[i].cost);
    }
    set(used_, {});
    depots_cost_ = cost_of_depots();
    least_gain_ = 1e-10 * (total + std::abs(depots_cost_));
  }

  /// The tours have the numbers below this, which is itself that of an empty one.
  [[nodiscard]] std::size_t spare() const { return used_; }
  [[nodiscard]] const Tour& operator[](std::size_t tour) const { return tours_[tour]; }
  [[nodiscard]] std::size_t tour_of(std::size_t stop) const { return tour_of_[stop]; }
  [[nodiscard]] std::size_t place_of(std::size_t stop) const { return place_of_[stop]; }
  [[nodiscard]] const Pricer& pricer() const { return pricer_; }
  /// A smaller gain may be rounding.
  [[nodiscard]] double least_gain() const { return least_gain_; }

  [[nodiscard]] static double demand_of(Pieces pieces) {
    double demand = 0;
    for (const auto& [tour, first, last, is_reversed] : pieces)
      demand += tour.up_to[last].demand - tour.up_to[first - 1].demand;
    return demand;
  }

  /// Of the route from this depot through the pieces; 0 if they are all empty.
  [[nodiscard]] double length_of(std::size_t depot, Pieces pieces) const {
    const std::size_t home = distances_.depot_node(depot);
    std::size_t node = home;
    double length = 0;
    for (const auto& [tour, first, last, is_reversed] : pieces) {
      if (last < first) continue;
      const std::vector<double>& sums = is_reversed ? tour.back : tour.there;
      length += distances_(node, tour.at(is_reversed ? last : first)) + (sums[last] - sums[first]);
      node = tour.at(is_reversed ? first : last);
    }
    return node == home ? 0 : length + distances_(node, home);
  }

  [[nodiscard]] static bool is_empty(Pieces pieces) {
    return std::ranges::all_of(pieces, [](const Piece& one) { return one.last < one.first; });
  }

  [[nodiscard]] Load load_of(Pieces pieces) const {
    Load load{};
    for (const auto& [tour, first, last, is_reversed] : pieces) {
      if (first == 1) {
        load = load + tour.up_to[last];
      } else if (last == tour.size()) {
        load = load + tour.from[first];
      } else {
        for (std::size_t place = first; place <= last; ++place)
          load = load + loads_[tour.at(place)];
      }
    }
    return load;
  }

  [[nodiscard]] static Route route_of(std::size_t depot, Pieces pieces) {
    Route route{depot, {}};
    for (const auto& [tour, first, last, is_reversed] : pieces) {
      for (std::size_t place = first; place <= last; ++place)
        route.retailers.push_back(tour.at(is_reversed ? first + last - place : place));
    }
    return route;
  }

  /// Makes the changes if they keep every limit and lower the whole cost, that of the depots
  /// included. So a move's own estimate need only be a good guess. Pieces do not outlast this call.
  bool improve_by(std::vector<Change> changes) {
    double rise = exchange(changes);
    const double depots_cost = cost_of_depots();
    rise += depots_cost - depots_cost_;
    if (rise < -least_gain_) {
      depots_cost_ = depots_cost;
      if (tours_[used_].size() == 0) return true;
      if (++used_ == tours_.size()) tours_.emplace_back();
      set(used_, {});
      return true;
    }
    exchange(changes);
    return false;
  }

 private:
  /// Exchanges the routes of the changes with those of their tours, and returns the rise in cost.
  double exchange(std::vector<Change>& changes) {
    double rise = 0;
    for (auto& [tour, route] : changes) {
      rise -= tours_[tour].cost;
      set(tour, std::exchange(route, std::move(tours_[tour].route)));
      rise += tours_[tour].cost;
    }
    return rise;
  }

  void set(std::size_t index, Route&& route) {
    Tour& tour = tours_[index];
    tour.route = std::move(route);
    const std::size_t size = tour.size();
    tour.there.assign(size + 1, 0);
    tour.back.assign(size + 1, 0);
    tour.up_to.assign(size + 1, {});
    tour.from.assign(size + 2, {});
    tour.digest = scrambled(tour.route.depot + 1);
    for (std::size_t place = 1; place <= size; ++place) {
      const std::size_t stop = tour.at(place);
      tour_of_[stop] = index;
      place_of_[stop] = place;
      tour.digest = scrambled(tour.digest + stop);
      tour.up_to[place] = tour.up_to[place - 1] + loads_[stop];
      const std::size_t mirrored = size + 1 - place;
      tour.from[mirrored] = tour.from[mirrored + 1] + loads_[tour.at(mirrored)];
      if (place == 1) continue;
      tour.there[place] = tour.there[place - 1] + distances_(tour.at(place - 1), stop);
      tour.back[place] = tour.back[place - 1] + distances_(stop, tour.at(place - 1));
    }
    tour.length = length_of(tour.route.depot, {{tour, 1, size}});
    tour.cost = 0;
    if (size == 0) return;
    const Load& load = tour.up_to[size];
    tour.cost = pricer_.can_carry(load.demand) ? pricer_.cost(load, tour.length) : unlimited;
  }

  /// Their opening costs and terms; `unlimited` over the budget.
  double cost_of_depots() {
    open_.clear();
    std::vector<Served> served(depot_terms_.empty() ? 0 : instance_.depots.size());
    double total = 0;
    for (const Tour& tour : std::span(tours_).first(used_ + 1)) {
      const auto& [depot, stops] = tour.route;
      if (stops.empty()) continue;
      if (!open_.admits(depot)) return unlimited;
      total += open_.extra_cost(depot);
      open_.open(depot);
      if (!served.empty()) served[depot] = served[depot] + depot_terms_.served_by(stops);
    }
    return served.empty() ? total : total + depot_terms_.cost_of_all(served);
  }

  const Instance& instance_;
  const Distances& distances_;
  Pricer pricer_;
  std::vector<Load> loads_;
  DepotTerms depot_terms_;
  OpenDepots open_;
  std::vector<Tour> tours_;
  std::size_t used_ = 0;
  std::vector<std::size_t> tour_of_;
  std::vector<std::size_t> place_of_;
  double depots_cost_ = 0;
  double least_gain_ = 0;
};

}  // namespace clrip::eea
