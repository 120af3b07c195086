#include "engine/algorithms/hm/construction.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <optional>
#include <set>
#include <utility>

#include "engine/algorithms/hm/depot_improvement.hpp"
#include "engine/model/invariants.hpp"
#include "engine/model/open_depots.hpp"
#include "engine/model/search_pricer.hpp"
#include "engine/support/order.hpp"
#include "engine/support/simd.hpp"

namespace clrip {
namespace {

using Stops = std::vector<std::size_t>;

/// The retailers that no route has yet, as parallel arrays in no particular order.
struct Unserved {
  explicit Unserved(const Instance& instance)
      : retailers(instance.retailers.size()),
        demands(retailers.size()),
        to_first(retailers.size()),
        tours(retailers.size()),
        floors(retailers.size()) {
    std::iota(retailers.begin(), retailers.end(), 0U);
    std::ranges::transform(instance.retailers, demands.begin(), &Retailer::demand);
  }

  /// Removes and returns the retailer at this position; the last one moves into its place.
  std::size_t take(std::size_t position) {
    const std::size_t taken = std::exchange(retailers[position], retailers.back());
    retailers.pop_back();
    demands[position] = demands[retailers.size()];
    to_first[position] = to_first[retailers.size()];
    return taken;
  }

  Stops retailers;
  std::vector<double> demands;
  std::vector<double> to_first;  ///< The distance to the growing route's first retailer.
  std::vector<double> tours;
  std::vector<double> floors;
};

template <RoutePricer Pricer>
class Construction {
 public:
  Construction(const Instance& instance, const Distances& distances, const Pricer& pricer,
               const Stop& stop)
      : instance_(instance),
        distances_(distances),
        pricer_(pricer),
        stop_(stop),
        loads_(loads_of(pricer, instance)),
        depot_terms_(instance),
        open_(instance) {}

  SearchResult run(Splitting splitting, Random& random) {
    cluster(random);
    locate();
    if (splitting == Splitting::on) {
      const std::size_t located = routes_.size();
      for (std::size_t route = 0; route < located && !stop_.reached(); ++route) split(route);
    }
    std::optional<std::vector<double>> costs = costs_at_each_depot();
    if (!costs) return as_located();
    DepotImprovement improvement(instance_, depot_terms_, std::move(*costs), routes_);
    improvement.drop(stop_);
    improvement.exchange(random, stop_);
    for (std::size_t i = 0; i < routes_.size(); ++i) routes_[i].depot = improvement.depot_of(i);
    assert(serves_each_once(instance_, routes_));
    return {.solution = {std::move(routes_)},
            .cost = improvement.cost(),
            .evaluations = improvement.evaluations()};
  }

 private:
  using Load = typename Pricer::Load;

  /// Step 1 (3.3.1): starts at a random retailer, and keeps appending the one that costs least. A
  /// retailer that does not fit starts the next route. Once stopped, it takes the retailers as they
  /// come, so that it finishes at once.
  void cluster(Random& random) {
    Unserved unserved(instance_);
    Load load;
    double path = 0;
    std::size_t chosen = random.below(loads_.size());
    while (true) {
      const std::size_t next = unserved.take(chosen);
      if (routes_.empty() || !pricer_.can_carry(load.demand + loads_[next].demand)) {
        routes_.emplace_back();
        load = {};
        path = 0;
      } else {
        path += distances_(routes_.back().retailers.back(), next);
      }
      routes_.back().retailers.push_back(next);
      load = load + loads_[next];
      if (unserved.retailers.empty()) return;
      chosen = stop_.reached() ? 0 : cheapest_to_append(unserved, load, path);
    }
  }

  /// The position in `unserved` of the retailer that makes the growing route cheapest. No depot is
  /// known yet, so the length is that of the closed tour through the retailers.
  ///
  /// A vectorised loop first finds a cheap lower bound for every candidate. A candidate is priced
  /// in full only if its bound is not above the best cost so far. The lowest-numbered retailer wins
  /// a tie.
  std::size_t cheapest_to_append(Unserved& unserved, Load load, double path) const {
    const Stops& route = routes_.back().retailers;
    const std::size_t count = unserved.retailers.size();
    if (route.size() == 1)
      distances_.from_each(unserved.retailers, route.front(), unserved.to_first);
    distances_.to_each(route.back(), unserved.retailers, unserved.tours);
    vectorised([=, pricer = pricer_, tours = unserved.tours.data(), floors = unserved.floors.data(),
                to_first = unserved.to_first.data(), demands = unserved.demands.data()] {
#pragma omp simd
      for (std::size_t i = 0; i < count; ++i) {
        tours[i] = path + (tours[i] + to_first[i]);
        floors[i] = pricer.floor(load.demand + demands[i], tours[i]);
      }
    });
    std::size_t cheapest = 0;
    double least = unlimited;
    for (std::size_t i = 0; i < count; ++i) {
      if (unserved.floors[i] > least) continue;
      const std::size_t retailer = unserved.retailers[i];
      const double cost = rough_cost(pricer_, load + loads_[retailer], unserved.tours[i]);
      assert(is_at_most(unserved.floors[i], cost, 0));
      if (cost < least || (cost == least && retailer < unserved.retailers[cheapest])) {
        least = cost;
        cheapest = i;
      }
    }
    return cheapest;
  }

  /// Step 2 (3.3.2): gives each route the depot nearest its centroid, among those that are open or
  /// still affordable.
  void locate() {
    for (Route& route : routes_) {
      route.depot = nearest_admitted_depot(centroid(route.retailers));
      open_.open(route.depot);
    }
  }

  /// Step 3 (3.3.3): moves the retailer farthest from the route's centroid to a new route, then the
  /// two farthest, and so on while the total cost falls. Both parts keep their visiting order.
  void split(std::size_t index) {
    const Route whole = routes_[index];
    const Point centre = centroid(whole.retailers);
    Stops farthest_first = whole.retailers;
    sort_falling(farthest_first, [&](std::size_t stop) {
      return plane_distance(Metric::euclidean, centre, distances_.position(stop));
    });
    const std::vector<Served> others = served_without(index);
    double least = cost_of(whole) + depot_terms_with(others, {&whole});
    Route best_moved;
    for (std::size_t count = 1; count < farthest_first.size() && !stop_.reached(); ++count) {
      const std::span leaving(farthest_first.data(), count);
      Route kept{whole.depot, {}};
      Route moved;
      for (const std::size_t stop : whole.retailers) {
        (std::ranges::count(leaving, stop) > 0 ? moved : kept).retailers.push_back(stop);
      }
      moved.depot = nearest_admitted_depot(centroid(moved.retailers));
      const double cost = cost_of(kept) + cost_of(moved) + open_.extra_cost(moved.depot) +
                          depot_terms_with(others, {&kept, &moved});
      if (cost >= least) break;
      least = cost;
      routes_[index] = std::move(kept);
      best_moved = std::move(moved);
    }
    if (best_moved.retailers.empty()) return;
    open_.open(best_moved.depot);
    routes_.push_back(std::move(best_moved));
  }

  /// By each depot, leaving one route out. It is empty where the depots have no terms.
  [[nodiscard]] std::vector<Served> served_without(std::size_t left_out) const {
    std::vector<Served> served(depot_terms_.empty() ? 0 : instance_.depots.size());
    for (std::size_t i = 0; i < routes_.size() && !served.empty(); ++i) {
      if (i == left_out) continue;
      served[routes_[i].depot] =
          served[routes_[i].depot] + depot_terms_.served_by(routes_[i].retailers);
    }
    return served;
  }

  /// What all depots' terms cost once these routes have joined.
  [[nodiscard]] double depot_terms_with(std::vector<Served> served,
                                        std::initializer_list<const Route*> routes) const {
    if (served.empty()) return 0;
    for (const Route* route : routes)
      served[route->depot] = served[route->depot] + depot_terms_.served_by(route->retailers);
    return depot_terms_.cost_of_all(served);
  }

  /// Equation (17): the mean position, weighted by demand, or unweighted if there is no demand.
  [[nodiscard]] Point centroid(const Stops& stops) const {
    const double demand = load_of(stops).demand;
    Point centre;
    for (const std::size_t stop : stops) {
      const Retailer& retailer = instance_.retailers[stop];
      const double weight =
          demand > 0 ? retailer.demand / demand : 1 / static_cast<double>(stops.size());
      centre.x += weight * distances_.position(stop).x;
      centre.y += weight * distances_.position(stop).y;
    }
    return centre;
  }

  [[nodiscard]] std::size_t nearest_admitted_depot(Point to) const {
    std::size_t nearest = 0;
    double least = unlimited;
    for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
      const Point site = distances_.position(distances_.depot_node(depot));
      const double away = plane_distance(Metric::euclidean, site, to);
      if (away < least && open_.admits(depot)) {
        least = away;
        nearest = depot;
      }
    }
    return nearest;
  }

  [[nodiscard]] Load load_of(const Stops& stops) const {
    Load load;
    for (const std::size_t stop : stops) load = load + loads_[stop];
    return load;
  }

  [[nodiscard]] double cost_of(const Route& route) const {
    const Stops& stops = route.retailers;
    return pricer_.cost(load_of(stops),
                        distances_.path(stops) + distances_.depot_legs(route.depot, stops));
  }

  /// The routes with the depots that they have, for a search that must end before step 4.
  SearchResult as_located() {
    double cost = 0;
    std::set<std::size_t> used;
    for (const Route& route : routes_) {
      cost += cost_of(route);
      used.insert(route.depot);
    }
    for (const std::size_t depot : used) cost += instance_.depots[depot].opening_cost;
    cost += depot_terms_with(served_without(routes_.size()), {});
    return {.solution = {std::move(routes_)}, .cost = cost, .evaluations = 1};
  }

  /// Nothing if the search must end first.
  [[nodiscard]] std::optional<std::vector<double>> costs_at_each_depot() const {
    std::vector<double> costs;
    costs.reserve(routes_.size() * instance_.depots.size());
    for (const Route& route : routes_) {
      if (stop_.reached()) return std::nullopt;
      const Load load = load_of(route.retailers);
      const double path = distances_.path(route.retailers);
      for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
        costs.push_back(pricer_.cost(load, path + distances_.depot_legs(depot, route.retailers)));
      }
    }
    return costs;
  }

  const Instance& instance_;
  const Distances& distances_;
  Pricer pricer_;
  const Stop& stop_;
  std::vector<Load> loads_;
  DepotTerms depot_terms_;
  OpenDepots open_;
  std::vector<Route> routes_;
};

}  // namespace

SearchResult construct(const Instance& instance, const Distances& distances, Splitting splitting,
                       Random& random, const Stop& stop) {
  const auto run = [&]<RoutePricer Pricer>(const Pricer& pricer) {
    return Construction<Pricer>(instance, distances, pricer, stop).run(splitting, random);
  };
  return with_papers_pricer(instance.model, run);
}

double construction_effort(const Instance& instance) {
  const auto retailers = static_cast<double>(instance.retailers.size());
  return 2e-5 + 2e-9 * retailers * retailers;
}

}  // namespace clrip
