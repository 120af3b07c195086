#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "clrip/depot_rules.hpp"
#include "clrip/distances.hpp"
#include "clrip/solution.hpp"
#include "clrip/stop.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/shared_capacity.hpp"
#include "engine/algorithms/lns/term_rates.hpp"
#include "engine/model/start.hpp"

namespace clrip::lns {

/// The depots that have a route.
DepotSet depots_of(const Solution& solution);

/// The most demand that any route may have.
double route_room(const Instance& instance);

struct RatedSet {
  double estimate = 0;
  DepotSet depots;

  auto operator<=>(const RatedSet&) const = default;
};

/// Rates sets of depots without routing: their opening costs, plus each retailer's share of a
/// trip to the nearest one that has room. That is a facility-location problem, and far cheaper to
/// search.
class DepotSets {
 public:
  /// `origins` are those of the start, if there is one. All the arguments must outlive it.
  DepotSets(const Instance& instance, const Distances& distances, const Origins* origins = nullptr);

  /// Whether the depots can hold all the demand within their `max_routes`, and leave no more
  /// retailers without their own depot than may move.
  [[nodiscard]] bool suffices(const DepotSet& depots) const;

  /// The instance as the estimates see it, in which a term's limit may stand as a capacity.
  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] const DepotRules& rules() const { return rules_; }

  /// Whether `estimate` allows for the depots' capacities. It does not where there are none, or
  /// where the instance is too large.
  [[nodiscard]] bool weighs_capacities() const { return shared_capacity_.has_value(); }
  /// Only where it does.
  [[nodiscard]] const SharedCapacity& shared_capacity() const { return *shared_capacity_; }

  [[nodiscard]] double opening_cost(const DepotSet& depots) const {
    return rules_.opening_cost(depots);
  }

  /// The opening costs, and what the depots' terms are estimated to cost whatever they serve.
  [[nodiscard]] double fixed_cost(const DepotSet& depots) const {
    return opening_cost(depots) + fixed_part_of_terms(depots);
  }
  [[nodiscard]] const TermRates& term_rates(std::size_t depot) const { return term_rates_[depot]; }

  /// What a unit of the retailer's demand is estimated to cost from this depot.
  [[nodiscard]] double unit_cost(std::size_t depot, std::size_t retailer) const {
    const std::size_t node = distances_.depot_node(depot);
    const double there = distances_(node, retailer);
    const double way = distances_.is_symmetric() ? there : (there + distances_(retailer, node)) / 2;
    const bool is_out_of_reach = !reaches_.empty() && 2 * way > reaches_[retailer];
    return haulage_rate_ * way * (is_out_of_reach ? ways_out_of_reach : 1) +
           term_rates_[depot].per_demand;
  }

  /// The set must suffice. An estimate above `cutoff` may be too low, though still above it.
  [[nodiscard]] double estimate(const DepotSet& depots, double cutoff = unlimited) const;

  /// The most promising allowed sets that differ by one depot added, dropped or swapped. Their
  /// estimates ignore the capacities. Once stopped, it leaves the rest out.
  [[nodiscard]] std::vector<RatedSet> neighbours(const DepotSet& depots,
                                                 const Stop& stop = Stop()) const;

  /// Where the search begins: the depots of the start, and then the cheapest others, as far as they
  /// are allowed and needed.
  [[nodiscard]] DepotSet first_set() const { return first_set(origins_); }
  /// The same for the start of these origins, which may be null.
  [[nodiscard]] DepotSet first_set(const Origins* origins) const;

  /// An allowed set with as much capacity as a greedy choice finds.
  [[nodiscard]] DepotSet roomiest_set() const;

  /// Sets that suffice, the best first, from a best-first search over `neighbours`. `is_late` ends
  /// it between two steps, and `stop` at once.
  [[nodiscard]] std::vector<RatedSet> search(const std::function<bool()>& is_late,
                                             const Stop& stop) const;

 private:
  /// What one retailer's share of a trip costs from the set's nearest depot, and from its second
  /// nearest.
  struct Service {
    std::size_t position = 0;  ///< In the set, of the nearest depot.
    double nearest = unlimited;
    double second = unlimited;
  };

  [[nodiscard]] std::vector<double> trip_costs(std::size_t depot) const;
  [[nodiscard]] std::vector<Service> services(const DepotSet& depots) const;
  [[nodiscard]] double total(const DepotSet& depots, double Depot::*amount) const;
  [[nodiscard]] double estimate_without_capacities(const DepotSet& depots) const;
  [[nodiscard]] DepotSet by_cost_of_capacity() const;
  [[nodiscard]] DepotSet allowed_of(const DepotSet& order, std::size_t least_tried) const;
  [[nodiscard]] double fixed_part_of_terms(const DepotSet& depots) const;
  [[nodiscard]] double room_of(const DepotSet& depots) const;

  std::shared_ptr<const Instance> with_rooms_;
  const Instance& instance_;
  const Distances& distances_;
  const Origins* origins_;
  DepotRules rules_;
  std::vector<double> rooms_;  ///< The most demand of each depot, by its capacity and its routes.
  std::vector<std::size_t> retailers_;
  double demand_;
  double haulage_rate_ = 0;  ///< As in SearchPricer.
  std::vector<TermRates> term_rates_;
  double shortfall_price_ = 0;
  /// The longest route that may serve each retailer; empty where the pricer refuses no length.
  std::vector<double> reaches_;
  double price_out_of_reach_ = 1;
  std::optional<SharedCapacity> shared_capacity_;
};

}  // namespace clrip::lns
