#include "engine/algorithms/exact/pricing.hpp"

#include <cmath>

#include "clrip/depot_rules.hpp"
#include "clrip/detail/route_limits.hpp"
#include "engine/algorithms/exact/term_search.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/terms.hpp"
#include "engine/model/validation.hpp"

namespace clrip::exact {
namespace {

constexpr std::size_t most_enumerated = 2'000'000;
/// An enumeration starts with this limit too, so that a long one goes on with a finer table.
constexpr std::uint64_t first_enumeration_limit = 20'000;
constexpr std::uint64_t path_limit_growth = 4;

std::vector<Instance> with_each_vehicle(const Instance& instance) {
  std::vector<Instance> instances;
  for (const Model& vehicle : vehicle_models(instance.model))
    instances.emplace_back(instance).model = vehicle;
  return instances;
}

}  // namespace

bool raise_path_limit(std::uint64_t& most_paths) {
  if (most_paths > ~std::uint64_t{0} / path_limit_growth) return false;
  most_paths *= path_limit_growth;
  return true;
}

Pricing::Pricing(const Instance& instance, const Distances& distances, double cost,
                 std::size_t threads, Stop& stop)
    : instance_(instance),
      distances_(distances),
      stop_(stop),
      shortest_(instance.model.objective == Objective::inventory || limits_length(instance.model)
                    ? distances.shortest_ways(stop)
                    : distances),
      by_type_(with_each_vehicle(instance)),
      do_vehicles_compete_(vehicles_compete(instance)),
      floors_(by_type_.begin(), by_type_.end()),
      searches_(threads * by_type_.size()),
      histories_(instance.depots.size() * by_type_.size()),
      crew_(threads),
      tolerance_(1e-11 * std::abs(cost)) {}

RouteSearch& Pricing::search_of(std::size_t member, std::size_t type) {
  std::unique_ptr<RouteSearch>& search = searches_[member * by_type_.size() + type];
  if (search) return *search;
  const std::size_t vehicle = do_vehicles_compete_ ? type : 0;
  search = has_terms(instance_)
               ? make_term_search(by_type_[type], floors_[type], distances_, shortest_, vehicle)
               : make_route_search(by_type_[type], floors_[type], distances_, shortest_, vehicle);
  return *search;
}

std::uint64_t Pricing::paths_explored() const {
  std::uint64_t paths = 0;
  for (const SearchHistory& history : histories_) paths += history.paths;
  return paths;
}

/// At least the cheapest depot must open. Under the inventory objective, each retailer's demand
/// pays at least the rate of a round trip from its nearest depot. Under the distance objective,
/// enough routes must start, and one must come to each retailer from somewhere. Each of these terms
/// takes the vehicle that makes it least.
double Pricing::simple_bound() const {
  const std::size_t retailers = instance_.retailers.size();
  double bound = std::max(std::ranges::min(instance_.depots, {}, &Depot::opening_cost).opening_cost,
                          DepotRules(instance_).opening_cost({}));
  if (instance_.model.objective == Objective::distance) {
    double dispatches = unlimited;
    double distance_cost = unlimited;
    for (const Instance& one : by_type_) {
      dispatches = std::min(dispatches, one.model.dispatch_cost * total_demand(instance_) /
                                            RouteLimits(one.model, outer_limit).room_beside(0));
      distance_cost = std::min(distance_cost, one.model.distance_cost);
    }
    bound += dispatches;
    for (std::size_t i = 0; i < retailers && !stop_.reached(); ++i) {
      double nearest = unlimited;
      for (std::size_t from = 0; from < node_count(instance_); ++from)
        nearest = from == i ? nearest : std::min(nearest, shortest_(from, i));
      bound += distance_cost * nearest;
    }
    return bound;
  }
  for (std::size_t i = 0; i < retailers; ++i) {
    // No trip is shorter than 0, which serves once the time is up.
    double nearest = stop_.reached() ? 0 : unlimited;
    for (std::size_t depot = 0; depot < instance_.depots.size() && nearest > 0; ++depot)
      nearest = std::min(nearest, shortest_.depot_legs(depot, {&i, 1}));
    const Retailer& retailer = instance_.retailers[i];
    double least = unlimited;
    for (const CostFloor& floor : floors_)
      least = std::min(least, floor.rate(nearest) * retailer.demand - floor.credit(retailer));
    bound += least;
  }
  return bound;
}

PricingRound Pricing::price(const Decisions& decisions, const Duals& duals,
                            std::uint64_t most_paths) {
  std::vector<std::vector<Finding>> findings(histories_.size());
  const auto search_from = [&](std::size_t task, std::size_t member, const Stop& cutoff) {
    const std::size_t depot = task / by_type_.size();
    if (decisions[depot] == Decision::closed) return;
    if (cutoff.reached()) return findings[task].push_back({.missed = -unlimited});
    RouteSearch& search = search_of(member, task % by_type_.size());
    for (const std::size_t first :
         search.aim_at(depot, duals, 0, most_paths, histories_[task], cutoff)) {
      Finding finding{first};
      finding.missed = search.explore(first, 0, [&](const Column& column, double reduced) {
        if (reduced < -tolerance_) finding.best = column;
        return finding.found = reduced;
      });
      if (finding.found < 0 || finding.missed < 0) findings[task].push_back(std::move(finding));
    }
  };
  crew_.run_until(stop_, findings.size(), search_from);

  PricingRound round;
  std::vector<double> found(instance_.retailers.size());
  std::vector<double> missed(found.size());
  for (std::vector<Finding>& of_task : findings) {
    for (Finding& finding : of_task) {
      // Many depots offer a route from each retailer, and all of those would swamp the master.
      if (finding.best && finding.found < found[finding.first])
        round.columns.push_back(std::move(*finding.best));
      found[finding.first] = std::min(found[finding.first], finding.found);
      missed[finding.first] = std::min(missed[finding.first], finding.missed);
    }
  }
  for (std::size_t first = 0; first < found.size(); ++first) {
    round.found_total += found[first];
    round.least_total += std::min(found[first], missed[first]);
  }
  return round;
}

std::optional<ColumnSet> Pricing::enumerate(const Decisions& decisions, const Duals& duals,
                                            double threshold) {
  ColumnSet found;
  for (std::size_t task = 0; task < histories_.size(); ++task) {
    if (decisions[task / by_type_.size()] != Decision::open) continue;
    if (!enumerate_from(task, duals, threshold, found)) return std::nullopt;
  }
  return found;
}

/// Returns whether it has added all the routes of this depot and type.
bool Pricing::enumerate_from(std::size_t task, const Duals& duals, double threshold,
                             ColumnSet& found) {
  RouteSearch& search = search_of(0, task % by_type_.size());
  const auto is_full = [&] { return found.entries().size() >= most_enumerated; };
  const RouteSearch::Receiver keep = [&](const Column& column, double /*reduced*/) {
    found.offer(column);
    return is_full() ? -unlimited : threshold;
  };
  const auto is_finished = [&](std::size_t first) {
    return search.explore(first, threshold, keep) >= threshold;
  };
  std::uint64_t most_paths = first_enumeration_limit;
  while (!std::ranges::all_of(
      search.aim_at(task / by_type_.size(), duals, threshold, most_paths, histories_[task], stop_),
      is_finished)) {
    if (is_full() || stop_.reached() || !raise_path_limit(most_paths)) return false;
  }
  return !is_full();
}

std::vector<Column> Pricing::columns_of(const Solution& solution) {
  std::vector<Column> columns;
  for (const Route& route : solution.routes) {
    const std::size_t first = columns.size();
    for (std::size_t type = 0; type < by_type_.size(); ++type) {
      const Column column = search_of(0, type).column_of(route);
      if (column.cost == unlimited) continue;
      if (do_vehicles_compete_ || columns.size() == first) columns.push_back(column);
      columns.back().cost = std::min(columns.back().cost, column.cost);
    }
  }
  return columns;
}

std::vector<Column> Pricing::columns_as_driven(const Solution& solution) {
  if (!do_vehicles_compete_) return columns_of(solution);
  std::vector<Column> columns;
  for (const PricedRoute& priced : price_solution(instance_, solution).routes) {
    const Route& route = solution.routes[columns.size()];
    columns.push_back(has_terms(instance_) ? search_of(0, priced.vehicle).column_of(route)
                                           : Column{route, priced.cost.total(), priced.vehicle});
  }
  return columns;
}

}  // namespace clrip::exact
