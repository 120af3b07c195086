#include "engine/algorithms/lns/split_cooling.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/terms.hpp"

namespace clrip::lns {
namespace {

/// Divides the routes into so many regions, a power of two, with about equally many retailers.
/// Each cut runs between two retailers drawn at random, so it needs no coordinates.
void divide(std::span<Route> routes, std::size_t count, const Distances& distances, Random& random,
            std::vector<Solution>& regions) {
  if (count == 1 || routes.size() < 2) {
    regions.push_back(
        {{std::make_move_iterator(routes.begin()), std::make_move_iterator(routes.end())}});
    return;
  }
  const auto [first, second] = random.two_below(routes.size());
  const std::size_t here = routes[first].retailers.front();
  const std::size_t there = routes[second].retailers.front();
  std::vector<std::pair<double, std::size_t>> leanings;
  std::size_t stops = 0;
  for (const Route& route : routes) {
    double leaning = 0;
    for (const std::size_t stop : route.retailers) {
      const double near = distances(here, stop);
      const double far = distances(there, stop);
      leaning += near * near - far * far;
    }
    leanings.emplace_back(leaning / static_cast<double>(route.retailers.size()), leanings.size());
    stops += route.retailers.size();
  }
  std::ranges::sort(leanings);
  std::vector<Route> sorted;
  sorted.reserve(routes.size());
  for (const auto& [leaning, index] : leanings) sorted.push_back(std::move(routes[index]));
  std::size_t half = 1;
  for (std::size_t left = sorted.front().retailers.size();
       half + 1 < sorted.size() && 2 * left < stops; ++half)
    left += sorted[half].retailers.size();
  divide(std::span(sorted).first(half), count / 2, distances, random, regions);
  divide(std::span(sorted).subspan(half), count / 2, distances, random, regions);
}

void append(Solution& whole, const Solution& part) {
  whole.routes.insert(whole.routes.end(), part.routes.begin(), part.routes.end());
}

/// How much each part uses of each row, as `[row][part]`. No part uses the last, that of the hires.
std::vector<std::vector<double>> uses_by_part(const SearchContext& context,
                                              std::span<const Cooling> parts) {
  const SideRows& rows = context.rows();
  // The whole decides which vehicle a route has, so that vehicles pass between the regions.
  std::vector<PricedRoute> priced;
  if (counts_vehicles(context.instance())) {
    Solution whole;
    for (const Cooling& part : parts) append(whole, part.solution);
    priced = audit(context.instance(), whole).evaluation.routes;
  }
  std::vector<std::vector<double>> uses(rows.size() + 1, std::vector<double>(parts.size()));
  for (std::size_t part = 0, number = 0; part < parts.size(); ++part) {
    for (const Route& route : parts[part].solution.routes) {
      rows.for_each_use(rows.use_of(route, priced.empty() ? 0 : priced[number++].vehicle),
                        [&](std::size_t row, double amount) { uses[row][part] += amount; });
    }
  }
  return uses;
}

/// Sets each part's tariff for this row, so that the whole keeps to it if every part does, and
/// returns the row's keeper. That is one part, drawn by its use of the row, which gets all the room
/// or overload. The others may keep what they use, and pay no toll.
std::size_t share_row(std::size_t row, double limit, bool is_whole, std::span<const double> uses,
                      std::span<Cooling> parts, Random& random) {
  const double total = std::accumulate(uses.begin(), uses.end(), 0.0);
  std::size_t keeper = total > 0 ? 0 : random.below(parts.size());
  for (double ticket = total * random.unit();
       total > 0 && keeper + 1 < parts.size() && (ticket -= uses[keeper]) >= 0;)
    ++keeper;
  // Ample room can be divided, and then holds no part back.
  const double room = limit - total;
  const auto count = static_cast<double>(parts.size());
  double each = room > total ? room / count : 0;
  if (is_whole) each = std::floor(each);
  const double rest = is_whole || each == 0 ? room - each * count : 0;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    Tariff& tariff = parts[part].tariffs[row];
    tariff.limit = uses[part] + each + (part == keeper ? rest : 0);
    if (!is_whole) tariff.limit = working_limit(tariff.limit);
    if (total > uses[part]) tariff.toll = 0;
  }
  return keeper;
}

/// Shares out the rows of the whole's depots and the shared ones, and returns each row's keeper.
std::vector<std::size_t> share_rows(SearchContext& context, const Cooling& whole,
                                    std::span<Cooling> parts) {
  const SideRows& rows = context.rows();
  const std::vector<std::vector<double>> uses = uses_by_part(context, parts);
  std::vector<std::size_t> keepers(uses.size());
  const auto share = [&](std::size_t row, Random& random) {
    keepers[row] = share_row(row, rows[row].limit, rows[row].is_whole(), uses[row], parts, random);
  };
  for (const std::size_t depot : whole.depots) share(depot, context.random());
  // With draws of their own, shared rows that never bind leave the search as it would be without.
  Random random(parts.front().seed);
  for (std::size_t row = context.instance().depots.size(); row < rows.size(); ++row)
    share(row, random);
  keepers.back() = random.below(parts.size());
  return keepers;
}

/// Leaves a part only the depots at which it has routes, and the idle ones that it keeps. Its steps
/// then take no longer for the others.
void narrow_depots(const DepotSet& used, std::span<const std::size_t> keepers, std::size_t number,
                   Cooling& part) {
  const DepotSet own = depots_of(part.solution);
  std::erase_if(part.depots, [&](std::size_t depot) {
    return !std::ranges::binary_search(own, depot) &&
           (keepers[depot] != number || std::ranges::binary_search(used, depot));
  });
}

}  // namespace

std::size_t parts_for(const Instance& instance, const Solution& solution) {
  if (terms_join_routes(instance)) return 1;
  return std::bit_floor(
      std::max<std::size_t>(1, std::min(instance.retailers.size() / least_retailers_a_part,
                                        solution.routes.size() / least_routes_a_part)));
}

void make_part_beside(const SearchContext& context, Solution rest, Cooling& part) {
  part.start = Cooling::Start::part;
  part.collects_routes = false;
  if (rest.routes.empty()) return;
  std::array<Cooling, 2> both;
  both[0].solution = part.solution;
  both[1].solution = std::move(rest);
  const SideRows& rows = context.rows();
  const std::vector<std::vector<double>> uses = uses_by_part(context, both);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (uses[row][1] == 0) continue;
    const double left = std::max(rows[row].limit - uses[row][1], uses[row][0]);
    part.tariffs[row].limit = rows[row].is_whole() ? left : working_limit(left);
    part.tariffs[row].toll = 0;
  }
}

Candidate cool_in_parts(SearchContext& context, const Candidate& start, double heat, double until) {
  Budget& budget = context.budget();
  const Instance& instance = context.instance();
  const double first = budget.used();

  Cooling whole = context.plan(start.depots, start.solution, heat);
  whole.start = Cooling::Start::part;
  whole.urgent_from = std::nullopt;  // A part may have no room for its overload.
  whole.collects_routes = false;     // A part cannot tell how good the whole is.

  const bool has_many_depots = whole.depots.size() > most_depots_to_scout;
  Candidate best = start;
  for (double used = first; used < until; used = budget.used()) {
    // Under a time limit, the effort is not known before the first stretch.
    const double effort = budget.expected_iterations() * (until - first) /
                          static_cast<double>(instance.retailers.size());
    const double stretches = effort > 0
                                 ? std::clamp(effort / least_stretch_effort, 1.0, most_stretches)
                                 : most_stretches;

    const double next = std::min(used + (until - first) / stretches, until);
    whole.schedule.from = (used - first) / (until - first);
    whole.schedule.to = (next - first) / (until - first);
    const DepotSet in_use = depots_of(whole.solution);
    std::vector<Solution> regions;
    divide(whole.solution.routes, parts_for(instance, whole.solution), context.distances(),
           context.random(), regions);
    whole.solution = {};
    std::vector<Cooling> parts(regions.size(), whole);
    for (std::size_t part = 0; part < parts.size(); ++part) {
      parts[part].solution = std::move(regions[part]);
      parts[part].seed = context.random().bits();
    }
    const std::vector<std::size_t> keepers = share_rows(context, whole, parts);
    for (std::size_t part = 0; part < parts.size() && has_many_depots; ++part)
      narrow_depots(in_use, keepers, part, parts[part]);
    const std::vector<Cooled> results = context.cool(parts, {next - used});

    Solution joined;
    double route_cost = 0;
    for (const Cooled& cooled : results) {
      // Of many depots, or of a row that all parts share, some share would be overloaded at any
      // time, and the whole never feasible. So a part that ends overloaded goes back to its best.
      const bool goes_back =
          cooled.best_route_cost < unlimited &&
          (cooled.last_overloads_shared_row || (has_many_depots && cooled.last_overloads_depot));
      append(whole.solution, goes_back ? cooled.best : cooled.last);
      append(joined, cooled.best);
      route_cost += cooled.best_route_cost;
    }
    for (std::size_t row = 0; row < keepers.size(); ++row)
      whole.tariffs[row].penalty = results[keepers[row]].tariffs[row].penalty;

    if (route_cost == unlimited) continue;
    Candidate found = context.admit_joined(std::move(joined), route_cost);
    if (found.cost < best.cost) best = std::move(found);
  }
  return best;
}

}  // namespace clrip::lns
