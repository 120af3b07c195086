#include "engine/algorithms/lns/split_cooling.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "engine/algorithms/lns/constants.hpp"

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

/// Sets each part's terms so that the whole is feasible if every part is, and returns each depot's
/// keeper. That is one part, drawn by its demand at the depot, which gets all the depot's room or
/// overload. The others may keep what they have there, and pay no toll.
std::vector<std::size_t> share_depots(const Instance& instance, const Cooling& whole,
                                      std::span<Cooling> parts, Random& random) {
  std::vector<std::vector<double>> demands(instance.depots.size(),
                                           std::vector<double>(parts.size()));
  for (std::size_t part = 0; part < parts.size(); ++part) {
    for (const Route& route : parts[part].solution.routes) {
      for (const std::size_t stop : route.retailers)
        demands[route.depot][part] += instance.retailers[stop].demand;
    }
  }
  std::vector<std::size_t> keepers(instance.depots.size());
  for (const std::size_t depot : whole.depots) {
    const std::vector<double>& demand = demands[depot];
    const double total = std::accumulate(demand.begin(), demand.end(), 0.0);
    std::size_t& keeper = keepers[depot] = total > 0 ? 0 : random.below(parts.size());
    for (double ticket = total * random.unit();
         total > 0 && keeper + 1 < parts.size() && (ticket -= demand[keeper]) >= 0;)
      ++keeper;
    // Room for many retailers can be divided, and then holds no part back.
    const double room = instance.depots[depot].capacity - total;
    const bool is_ample = room > total;
    for (std::size_t part = 0; part < parts.size(); ++part) {
      DepotTerms& terms = parts[part].terms[depot];
      const double if_scarce = part == keeper ? room : 0;
      terms.capacity = working_limit(
          demand[part] + (is_ample ? room / static_cast<double>(parts.size()) : if_scarce));
      if (total > demand[part]) terms.toll = 0;
    }
  }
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

void append(Solution& whole, const Solution& part) {
  whole.routes.insert(whole.routes.end(), part.routes.begin(), part.routes.end());
}

}  // namespace

std::size_t parts_for(const Instance& instance, const Solution& solution) {
  return std::bit_floor(
      std::max<std::size_t>(1, std::min(instance.retailers.size() / least_retailers_a_part,
                                        solution.routes.size() / least_routes_a_part)));
}

Candidate cool_in_parts(Workshop& workshop, const Candidate& start, double heat, double until) {
  Budget& budget = workshop.budget();
  const Instance& instance = workshop.instance();
  const double first = budget.used();

  Cooling whole = workshop.plan(start.depots, start.solution, heat);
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
    divide(whole.solution.routes, parts_for(instance, whole.solution), workshop.distances(),
           workshop.random(), regions);
    whole.solution = {};
    std::vector<Cooling> parts(regions.size(), whole);
    for (std::size_t part = 0; part < parts.size(); ++part) {
      parts[part].solution = std::move(regions[part]);
      parts[part].seed = workshop.random().bits();
    }
    const std::vector<std::size_t> keepers =
        share_depots(instance, whole, parts, workshop.random());
    for (std::size_t part = 0; part < parts.size() && has_many_depots; ++part)
      narrow_depots(in_use, keepers, part, parts[part]);
    const std::vector<Cooled> results = workshop.cool(parts, {next - used});

    Solution joined;
    double route_cost = 0;
    for (const Cooled& cooled : results) {
      // Of many depots, some would be overloaded at any time, and the whole never feasible. So a
      // part that ends overloaded goes back to its best.
      const bool goes_back =
          has_many_depots && cooled.is_last_overloaded && cooled.best_route_cost < unlimited;
      append(whole.solution, goes_back ? cooled.best : cooled.last);
      append(joined, cooled.best);
      route_cost += cooled.best_route_cost;
    }
    for (const std::size_t depot : whole.depots)
      whole.terms[depot].penalty = results[keepers[depot]].terms[depot].penalty;

    if (route_cost == unlimited) continue;
    Candidate found = workshop.admit(std::move(joined), route_cost);
    if (found.cost < best.cost) best = std::move(found);
  }
  return best;
}

}  // namespace clrip::lns
