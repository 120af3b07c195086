#include "engine/algorithms/exact/pricing.hpp"

#include <cmath>

#include "engine/algorithms/exact/cost_floor.hpp"
#include "engine/model/route_limits.hpp"
#include "engine/model/validation.hpp"

namespace clrip::exact {
namespace {

constexpr std::size_t most_enumerated = 2'000'000;
/// An enumeration starts with this limit too, so that a long one goes on with a finer table.
constexpr std::uint64_t first_enumeration_limit = 20'000;
constexpr std::uint64_t path_limit_growth = 4;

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
      shortest_(instance.model.objective == Objective::inventory ? distances.shortest_ways(stop)
                                                                 : distances),
      searches_(threads),
      histories_(instance.depots.size()),
      crew_(threads),
      tolerance_(1e-11 * std::abs(cost)) {}

RouteSearch& Pricing::search_of(std::size_t member) {
  if (!searches_[member]) searches_[member] = make_route_search(instance_, distances_, shortest_);
  return *searches_[member];
}

std::uint64_t Pricing::paths_explored() const {
  std::uint64_t paths = 0;
  for (const SearchHistory& history : histories_) paths += history.paths;
  return paths;
}

/// At least the cheapest depot must open. Under the inventory objective, each retailer's demand
/// pays at least the rate of a round trip from its nearest depot. Under the distance objective,
/// enough routes must start, and one must come to each retailer from somewhere.
double Pricing::simple_bound() const {
  const Model& model = instance_.model;
  const std::size_t retailers = instance_.retailers.size();
  double bound = std::ranges::min(instance_.depots, {}, &Depot::opening_cost).opening_cost;
  if (model.objective == Objective::distance) {
    bound += model.dispatch_cost * total_demand(instance_) / RouteLimits(model).room_beside(0);
    for (std::size_t i = 0; i < retailers && !stop_.reached(); ++i) {
      double nearest = unlimited;
      for (std::size_t from = 0; from < node_count(instance_); ++from)
        nearest = from == i ? nearest : std::min(nearest, shortest_(from, i));
      bound += model.distance_cost * nearest;
    }
    return bound;
  }
  const CostFloor floor(instance_);
  for (std::size_t i = 0; i < retailers; ++i) {
    double nearest = unlimited;
    for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot)
      nearest = std::min(nearest, shortest_.depot_legs(depot, {&i, 1}));
    const Retailer& retailer = instance_.retailers[i];
    bound += floor.rate(nearest) * retailer.demand - floor.credit(retailer);
  }
  return bound;
}

PricingRound Pricing::price(const Decisions& decisions, const Duals& duals,
                            std::uint64_t most_paths) {
  std::vector<std::vector<Finding>> findings(decisions.size());
  const auto search_from = [&](std::size_t depot, std::size_t member, const Stop& cutoff) {
    if (decisions[depot] == Decision::closed) return;
    if (cutoff.reached()) return findings[depot].push_back({.missed = -unlimited});
    RouteSearch& search = search_of(member);
    for (const std::size_t first :
         search.aim_at(depot, duals, 0, most_paths, histories_[depot], cutoff)) {
      Finding finding{first};
      finding.missed = search.explore(first, 0, [&](const Column& column, double reduced) {
        if (reduced < -tolerance_) finding.best = column;
        return finding.found = reduced;
      });
      if (finding.found < 0 || finding.missed < 0) findings[depot].push_back(std::move(finding));
    }
  };
  crew_.run_until(stop_, decisions.size(), search_from);

  PricingRound round;
  std::vector<double> found(instance_.retailers.size());
  std::vector<double> missed(found.size());
  for (std::vector<Finding>& of_depot : findings) {
    for (Finding& finding : of_depot) {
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
  RouteSearch& search = search_of(0);
  ColumnSet found;
  const auto is_full = [&] { return found.columns().size() >= most_enumerated; };
  const RouteSearch::Receiver keep = [&](const Column& column, double /*reduced*/) {
    found.offer(column);
    return is_full() ? -unlimited : threshold;
  };
  for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
    if (decisions[depot] != Decision::open) continue;
    std::uint64_t most_paths = first_enumeration_limit;
    const auto is_finished = [&](std::size_t first) {
      return search.explore(first, threshold, keep) >= threshold;
    };
    while (!std::ranges::all_of(
        search.aim_at(depot, duals, threshold, most_paths, histories_[depot], stop_),
        is_finished)) {
      if (is_full() || stop_.reached() || !raise_path_limit(most_paths)) return std::nullopt;
    }
    if (is_full()) return std::nullopt;
  }
  return found;
}

std::vector<Column> Pricing::columns_of(const Solution& solution) {
  std::vector<Column> columns;
  for (const Route& route : solution.routes)
    columns.push_back({route, search_of(0).cost_of(route)});
  return columns;
}

}  // namespace clrip::exact
