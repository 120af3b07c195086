#include "engine/algorithms/lns/depot_sets.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/search_pricer.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/order.hpp"

namespace clrip::lns {
namespace {

/// A step from one set to a neighbour: a depot is added, or dropped, or both.
struct SetChange {
  double estimate = 0;
  std::optional<std::size_t> added;
  std::optional<std::size_t> dropped;

  /// Of equal estimates, a swap goes before a plain addition, and a plain drop goes last.
  bool operator<(const SetChange& other) const {
    if (estimate != other.estimate) return estimate < other.estimate;
    return std::tuple(!added, added, !dropped, dropped) <
           std::tuple(!other.added, other.added, !other.dropped, other.dropped);
  }
};

/// The longest route that may serve each retailer, or nothing if the pricer refuses no length.
template <SearchPricer Pricer>
std::vector<double> reaches_of([[maybe_unused]] const Pricer& pricer,
                               [[maybe_unused]] const Instance& instance) {
  std::vector<double> reaches;
  if constexpr (Pricer::refuses_long_routes) {
    reaches.reserve(instance.retailers.size());
    for (const Retailer& retailer : instance.retailers)
      reaches.push_back(pricer.reach_with(retailer.demand));
  }
  return reaches;
}

/// Under terms, this measures what more length adds to a full route of the cheapest type.
template <SearchPricer Pricer>
double haulage_rate_of(const Pricer& pricer, const Instance& instance, double way) {
  const double plain = pricer.haulage_rate(total_demand(instance), way);
  double least = unlimited;
  if constexpr (is_load_with_terms<typename Pricer::Load>) {
    for (const auto& type : pricer.types()) {
      typename Pricer::Load full;
      for (const Retailer& retailer : instance.retailers) {
        if (type.can_carry(full.demand + retailer.demand)) full = full + type.load_of(retailer);
      }
      if (full.demand == 0 || way == 0) continue;
      const double rise = type.rough_cost(full, 3 * way) - type.rough_cost(full, way);
      least = std::min(least, rise / (way * full.demand));
    }
  }
  return least < unlimited ? std::max(least, plain) : plain;
}

}  // namespace

DepotSet depots_of(const Solution& solution) {
  std::set<std::size_t> used;
  for (const Route& route : solution.routes) used.insert(route.depot);
  return {used.begin(), used.end()};
}

double route_room(const Instance& instance) {
  return with_pricer(instance.model,
                     [](const SearchPricer auto& pricer) { return pricer.room_beside(0); });
}

DepotSets::DepotSets(const Instance& given, const Distances& distances, const Origins* origins)
    : with_rooms_(with_limits_as_capacities(given)),
      instance_(with_rooms_ ? *with_rooms_ : given),
      distances_(distances),
      origins_(origins),
      rules_(instance_),
      retailers_(instance_.retailers.size()),
      demand_(total_demand(instance_)),
      term_rates_(rate_depot_terms(instance_)) {
  std::iota(retailers_.begin(), retailers_.end(), 0U);
  with_pricer(instance_.model, [&](const SearchPricer auto& pricer) {
    const double way = distances(distances.depot_node(0), 0);
    haulage_rate_ = haulage_rate_of(pricer, instance_, way);
    reaches_ = reaches_of(pricer, instance_);
  });
  for (const Depot& depot : instance_.depots) rooms_.push_back(depot.capacity);
  const double full = route_room(instance_);
  for (const SideRow& row : count_rows(instance_)) {
    if (row.depot)
      rooms_[*row.depot] = std::min(rooms_[*row.depot], row.limit == 0 ? 0 : full * row.limit);
  }
  // Missing capacity is priced at twice the dearest, so that opening a depot for it always pays.
  for (std::size_t depot = 0; depot < rooms_.size(); ++depot) {
    if (rooms_[depot] == 0) continue;
    shortfall_price_ =
        std::max(shortfall_price_, 2 * instance_.depots[depot].opening_cost / rooms_[depot]);
  }
  // A retailer out of reach costs more than opening every depot and making the longest trips.
  for (std::size_t i = 0; i < reaches_.size(); ++i) {
    if (reaches_[i] < unlimited)
      price_out_of_reach_ += haulage_rate_ * instance_.retailers[i].demand * reaches_[i];
  }
  for (const Depot& depot : instance_.depots) price_out_of_reach_ += 2 * depot.opening_cost;
  if (!has_depot_capacities(instance_) ||
      retailers_.size() * instance_.depots.size() > most_pairs_with_capacities)
    return;
  std::vector<std::vector<double>> trips(instance_.depots.size());
  for (std::size_t depot = 0; depot < trips.size(); ++depot) trips[depot] = trip_costs(depot);
  shared_capacity_.emplace(instance_, std::move(trips));
}

bool DepotSets::suffices(const DepotSet& depots) const {
  return demand_ <= working_limit(room_of(depots)) &&
         (origins_ == nullptr || origins_->displaced_by(depots) <= origins_->most_moved());
}

double DepotSets::fixed_part_of_terms(const DepotSet& depots) const {
  double sum = 0;
  for (const std::size_t depot : depots) sum += term_rates_[depot].fixed;
  return sum;
}

double DepotSets::room_of(const DepotSet& depots) const {
  double sum = 0;
  for (const std::size_t depot : depots) sum += rooms_[depot];
  return sum;
}

double DepotSets::estimate(const DepotSet& depots, double cutoff) const {
  if (!shared_capacity_) return estimate_without_capacities(depots);
  const double opening = fixed_cost(depots);
  return opening + shared_capacity_->least_cost(depots, cutoff - opening).cost;
}

double DepotSets::estimate_without_capacities(const DepotSet& depots) const {
  double cost = total(depots, &Depot::opening_cost) + fixed_part_of_terms(depots);
  for (const Service& service : services(depots)) cost += service.nearest;
  return cost;
}

std::vector<RatedSet> DepotSets::neighbours(const DepotSet& depots, const Stop& stop) const {
  const std::vector<Service> served = services(depots);
  const double spent = total(depots, &Depot::opening_cost);
  const double fixed_terms = fixed_part_of_terms(depots);
  std::vector<SetChange> moves;

  // One pass over the retailers rates adding a depot, and also swapping it for each open one: what
  // dropping a depot loses is the step of its retailers to their next best. A pass that adds no
  // depot rates the plain drops.
  const auto rate_with = [&](std::optional<std::size_t> added) {
    const std::vector<double> trips =
        added ? trip_costs(*added) : std::vector(served.size(), unlimited);
    const double opening = spent + (added ? instance_.depots[*added].opening_cost : 0);
    double routing = fixed_terms + (added ? term_rates_[*added].fixed : 0);
    std::vector<double> losses(depots.size());
    for (std::size_t i = 0; i < served.size(); ++i) {
      const double best = std::min(trips[i], served[i].nearest);
      routing += best;
      losses[served[i].position] += std::min(trips[i], served[i].second) - best;
    }
    const auto offer = [&](double opening_after, double loss, std::optional<std::size_t> dropped) {
      if (opening_after > working_limit(instance_.model.budget) || loss == unlimited) return;
      moves.push_back({opening_after + routing + loss, added, dropped});
    };
    if (added) offer(opening, 0, std::nullopt);
    for (std::size_t i = 0; i < depots.size(); ++i) {
      offer(opening - instance_.depots[depots[i]].opening_cost,
            losses[i] - term_rates_[depots[i]].fixed, depots[i]);
    }
  };
  for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
    if (stop.reached()) return {};
    if (!std::ranges::binary_search(depots, depot) && rules_.is_usable(depot)) rate_with(depot);
  }
  rate_with(std::nullopt);

  // There may be millions of moves, of which only the first few are needed.
  const auto is_later = [](const SetChange& one, const SetChange& other) { return other < one; };
  std::ranges::make_heap(moves, is_later);
  std::vector<RatedSet> sets;
  std::size_t sufficient = 0;
  for (; !moves.empty() && !stop.reached(); moves.pop_back()) {
    std::ranges::pop_heap(moves, is_later);
    const auto& [estimate, added, dropped] = moves.back();
    DepotSet changed = depots;
    if (dropped) std::erase(changed, *dropped);
    if (added) changed.insert(std::ranges::lower_bound(changed, *added), *added);
    if (!rules_.allows(changed) || rules_.open_for(changed) != changed) continue;
    const bool is_enough = suffices(changed);
    if (!is_enough && sets.size() >= kept_neighbour_sets) continue;
    sets.push_back({estimate, std::move(changed)});
    if (is_enough && ++sufficient == kept_neighbour_sets) break;
  }
  return sets;
}

std::vector<RatedSet> DepotSets::search(const std::function<bool()>& is_late,
                                        const Stop& stop) const {
  std::vector<RatedSet> found;
  std::set<DepotSet> seen;
  std::set<RatedSet> frontier;
  double least = unlimited;
  // Sets that fall short are searched too, at a price: they link the sets that only just suffice.
  const auto reach = [&](RatedSet set) {
    if (!seen.insert(set.depots).second) return false;
    const bool is_enough = suffices(set.depots);
    if (is_enough) found.push_back(set);
    const bool is_best = is_enough && set.estimate < least;
    if (is_best) least = set.estimate;
    if (!is_enough) set.estimate += shortfall_price_ * std::max(demand_ - room_of(set.depots), 0.0);
    frontier.insert(std::move(set));
    return is_best;
  };
  const DepotSet first = first_set();
  reach({estimate_without_capacities(first), first});
  const std::size_t patience =
      std::clamp<std::size_t>(patience_steps / (retailers_.size() * instance_.depots.size()),
                              least_patience, most_patience);
  for (std::size_t idle = 0; (idle < patience || found.empty()) && idle < patience_without_a_set &&
                             !frontier.empty() && !is_late();
       ++idle) {
    const DepotSet next = frontier.extract(frontier.begin()).value().depots;
    for (RatedSet& set : neighbours(next, stop)) {
      if (reach(std::move(set))) idle = 0;
    }
  }
  std::ranges::sort(found);
  return found;
}

std::vector<double> DepotSets::trip_costs(std::size_t depot) const {
  std::vector<double> costs(retailers_.size());
  const std::size_t node = distances_.depot_node(depot);
  distances_.to_each(node, retailers_, costs);
  for (std::size_t i = 0; i < costs.size(); ++i) {
    if (!distances_.is_symmetric()) costs[i] = (costs[i] + distances_(i, node)) / 2;
    const bool is_out_of_reach = !reaches_.empty() && 2 * costs[i] > reaches_[i];
    costs[i] *= haulage_rate_ * instance_.retailers[i].demand;
    costs[i] += term_rates_[depot].per_demand * instance_.retailers[i].demand;
    if (is_out_of_reach) costs[i] += price_out_of_reach_;
  }
  return costs;
}

std::vector<DepotSets::Service> DepotSets::services(const DepotSet& depots) const {
  std::vector<Service> served(retailers_.size());
  for (std::size_t position = 0; position < depots.size(); ++position) {
    const std::vector<double> trips = trip_costs(depots[position]);
    for (std::size_t i = 0; i < served.size(); ++i) {
      if (trips[i] < served[i].nearest) {
        served[i] = {position, trips[i], served[i].nearest};
      } else {
        served[i].second = std::min(served[i].second, trips[i]);
      }
    }
  }
  return served;
}

double DepotSets::total(const DepotSet& depots, double Depot::*amount) const {
  double sum = 0;
  for (const std::size_t depot : depots) sum += instance_.depots[depot].*amount;
  return sum;
}

DepotSet DepotSets::first_set(const Origins* origins) const {
  DepotSet order = by_cost_of_capacity();
  std::size_t in_use = 0;
  if (origins != nullptr) {
    sort_falling(order, [&](std::size_t depot) { return origins->retailers_at(depot); });
    for (const std::size_t depot : order) in_use += origins->retailers_at(depot) > 0 ? 1U : 0U;
  }
  const DepotSet first = allowed_of(order, in_use);
  return suffices(first) ? first : roomiest_set();
}

DepotSet DepotSets::roomiest_set() const {
  DepotSet order = by_cost_of_capacity();
  DepotSet cheap_first = allowed_of(order, order.size());
  sort_falling(order, [&](std::size_t depot) { return rooms_[depot]; });
  DepotSet large_first = allowed_of(order, order.size());
  return room_of(large_first) > room_of(cheap_first) ? large_first : cheap_first;
}

DepotSet DepotSets::by_cost_of_capacity() const {
  DepotSet order(instance_.depots.size());
  std::iota(order.begin(), order.end(), 0U);
  sort_rising(order, [&](std::size_t depot) {
    return (instance_.depots[depot].opening_cost + tiny) /
           (std::min(rooms_[depot], demand_) + tiny);
  });
  return order;
}

/// Takes the depots in this order, and skips those that the rules no longer allow. Once it has
/// tried so many, it stops when they suffice.
DepotSet DepotSets::allowed_of(const DepotSet& order, std::size_t least_tried) const {
  DepotSet chosen;
  std::size_t tried = 0;
  for (const std::size_t depot : order) {
    chosen.insert(std::ranges::lower_bound(chosen, depot), depot);
    if (!rules_.allows(chosen)) std::erase(chosen, depot);
    if (++tried >= least_tried && !chosen.empty() && suffices(chosen)) break;
  }
  return rules_.open_for(chosen);
}

}  // namespace clrip::lns
