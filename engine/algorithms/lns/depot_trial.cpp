#include "engine/algorithms/lns/depot_trial.hpp"

#include "engine/algorithms/lns/allocation.hpp"
#include "engine/algorithms/lns/savings.hpp"
#include "engine/algorithms/lns/split_cooling.hpp"
#include "engine/model/terms.hpp"
#include "engine/support/order.hpp"

namespace clrip::lns {
namespace {

DepotSet after(const DepotMove& move, DepotSet depots) {
  if (move.closed) std::erase(depots, *move.closed);
  if (move.opened && !std::ranges::binary_search(depots, *move.opened))
    depots.insert(std::ranges::lower_bound(depots, *move.opened), *move.opened);
  return depots;
}

/// Marks the closed depot's routes, and those that come nearest to either depot of the move.
std::vector<bool> routes_around(const SearchContext& context, const Solution& plan,
                                const DepotMove& move, std::size_t open_depots) {
  const Distances& distances = context.distances();
  std::vector<double> ways;
  for (const auto& [depot, stops] : plan.routes) {
    double& way = ways.emplace_back(depot == move.closed ? -unlimited : unlimited);
    for (const std::optional<std::size_t> centre : {move.closed, move.opened}) {
      for (std::size_t i = 0; centre && i < stops.size(); ++i)
        way = std::min(way, distances(distances.depot_node(*centre), stops[i]));
    }
  }
  const std::size_t retailers = context.instance().retailers.size();
  // A depot's terms and a term's total need all routes to be priced.
  const std::size_t wanted =
      terms_join_routes(context.instance())
          ? retailers
          : std::max(least_retailers_a_trial, depots_a_trial * retailers / open_depots);
  std::vector<bool> is_marked(ways.size());
  std::size_t marked = 0;
  for (const std::size_t route : rising_order(ways)) {
    if (marked >= wanted && ways[route] > -unlimited) break;
    is_marked[route] = true;
    marked += plan.routes[route].retailers.size();
  }
  return is_marked;
}

/// Whether the marked routes fit the room that the others leave at their depots, after the move.
bool has_room(const SearchContext& context, const Solution& plan, const DepotTrial& trial) {
  const Instance& instance = context.instance();
  Solution region;
  for (std::size_t i = 0; i < plan.routes.size(); ++i) {
    if (trial.is_in_region[i]) region.routes.push_back({plan.routes[i].depot, {}});
  }
  const DepotSet before = depots_of(region);
  double room = 0;
  for (const std::size_t depot : after(trial.move, before)) room += instance.depots[depot].capacity;
  for (const auto& [depot, stops] : plan.routes) {
    if (!std::ranges::binary_search(before, depot)) continue;
    for (const std::size_t stop : stops) room -= instance.retailers[stop].demand;
  }
  return room >= 0;
}

/// Where the room lies further off, chains of depots pass retailers on to it. Marks the routes of
/// those depots too, and returns new ones for all the marked depots' retailers.
Solution with_room_from_afar(SearchContext& context, const Solution& plan, const DepotSet& depots,
                             DepotTrial& trial) {
  const Instance& instance = context.instance();
  const Stop& stop = context.budget().stop();
  const std::vector<std::size_t> before = homes_in(plan, instance.retailers.size());
  const std::vector<std::size_t> homes = reallocate(instance, context.sets(), depots, before, stop);
  std::vector<bool> is_changed(instance.depots.size());
  for (std::size_t i = 0; i < homes.size(); ++i) {
    if (homes[i] != before[i]) is_changed[homes[i]] = is_changed[before[i]] = true;
  }
  Solution region =
      join_by_savings(instance, context.distances(), context.neighbours(), homes, stop);
  std::erase_if(region.routes, [&](const Route& route) { return !is_changed[route.depot]; });
  for (std::size_t i = 0; i < plan.routes.size(); ++i) {
    if (is_changed[plan.routes[i].depot]) {
      trial.is_in_region[i] = true;
    } else if (trial.is_in_region[i]) {
      region.routes.push_back(plan.routes[i]);
    }
  }
  return region;
}

}  // namespace

Solution routes_outside(const Solution& plan, const std::vector<bool>& is_in_region) {
  Solution rest;
  for (std::size_t i = 0; i < plan.routes.size(); ++i) {
    if (!is_in_region[i]) rest.routes.push_back(plan.routes[i]);
  }
  return rest;
}

std::optional<DepotTrial> prepare_trial(SearchContext& context, const Candidate& plan,
                                        const DepotMove& move, bool may_reach_far) {
  const DepotSet used = depots_of(plan.solution);
  if ((move.closed && !std::ranges::binary_search(used, *move.closed)) ||
      (move.opened && std::ranges::binary_search(used, *move.opened)))
    return std::nullopt;
  const DepotSet depots = after(move, used);
  if (depots.empty() || !context.sets().rules().allows(depots) ||
      !context.sets().suffices(depots) || context.with_cheap_depots(depots) == plan.depots)
    return std::nullopt;

  DepotTrial trial{move, routes_around(context, plan.solution, move, used.size())};
  std::optional<Solution> rebuilt;
  trial.reaches_far = !has_room(context, plan.solution, trial);
  if (trial.reaches_far && !may_reach_far) return std::nullopt;
  if (trial.reaches_far) rebuilt = with_room_from_afar(context, plan.solution, depots, trial);
  std::vector<bool> is_outside = trial.is_in_region;
  is_outside.flip();
  const Solution region = routes_outside(plan.solution, is_outside);
  for (const Route& route : region.routes) trial.retailers += route.retailers.size();

  trial.unmoved = context.plan(depots_of(region), region, trial_heat);
  make_part_beside(context, routes_outside(plan.solution, trial.is_in_region), trial.unmoved);
  trial.moved = trial.unmoved;
  trial.moved.start = Cooling::Start::moved_part;
  trial.moved.depots = after(move, trial.moved.depots);
  if (rebuilt) {
    trial.moved.solution = std::move(*rebuilt);
    // It may have sent retailers to a depot that the move opens, or to one that had no route here.
    for (const std::size_t depot : depots_of(trial.moved.solution))
      trial.moved.depots = after({std::nullopt, depot}, trial.moved.depots);
  }
  if (trial.moved.depots.empty()) return std::nullopt;
  return trial;
}

}  // namespace clrip::lns
