#include "engine/algorithms/exact/column_generation.hpp"

#include <cmath>

namespace clrip::exact {
namespace {

constexpr std::uint64_t first_path_limit = 50;
constexpr std::size_t most_enumerated = 2'000'000;

}  // namespace

ColumnGeneration::ColumnGeneration(const Instance& instance, const Distances& distances,
                                   const SearchResult& start, const Stop& stop)
    : instance_(instance),
      stop_(stop),
      search_(make_route_search(instance, distances, stop)),
      master_(instance, start.cost, stop),
      tolerance_(1e-11 * std::abs(start.cost)) {
  std::vector<Column> columns;
  const auto offer = [&](const Route& route) {
    columns.push_back({route, search_->cost_of(route)});
  };
  for (const Route& route : start.solution.routes) {
    offer(route);
    for (const std::size_t stop_alone : route.retailers) offer({route.depot, {stop_alone}});
  }
  master_.add(columns);
}

Relaxation ColumnGeneration::relax(const Decisions& decisions, double cutoff) {
  Relaxation best;
  std::uint64_t most_paths = first_path_limit;
  while (master_.solve(decisions)) {
    // Early duals are erratic and make a full search slow. So the search first gets a small limit
    // on its paths, and the limit grows only when it finds no new route.
    Duals duals = master_.duals();
    Round round = price(decisions, duals, most_paths);
    std::size_t added = master_.add(round.columns);
    while (added == 0 && !round.is_complete && !stop_.reached() &&
           most_paths < ~std::uint64_t{0} / 8) {
      most_paths *= 8;
      round = price(decisions, duals, most_paths);
      added = master_.add(round.columns);
    }
    if (round.is_complete) {
      duals.constant += round.least_total;
      const double bound = duals.bound(decisions);
      if (bound > best.bound) best = {std::move(duals), bound};
      best.is_solved = added == 0 || best.bound >= cutoff;
    }
    if (best.is_solved || added == 0) break;
  }
  return best;
}

/// Searches for the route of least reduced cost from each first retailer. Those routes become new
/// columns. They also give the bound: no two routes of a solution start with the same retailer, so
/// a solution can gain at most the sum of these minima.
ColumnGeneration::Round ColumnGeneration::price(const Decisions& decisions, const Duals& duals,
                                                std::uint64_t most_paths) {
  Round round;
  std::vector<double> least(instance_.retailers.size());
  for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
    if (decisions[depot] == Decision::closed) continue;
    search_->aim_at(depot, duals.prizes[depot]);
    for (std::size_t first = 0; first < least.size(); ++first) {
      if (stop_.reached()) return {{}, 0, false};
      std::optional<Column> best;
      const bool is_complete = search_->explore(first, least[first], most_paths,
                                                [&](const Column& column, double reduced) {
                                                  if (reduced < -tolerance_) best = column;
                                                  return least[first] = reduced;
                                                });
      round.is_complete = round.is_complete && is_complete;
      if (best) round.columns.push_back(std::move(*best));
    }
  }
  for (const double reduced : least) round.least_total += reduced;
  return round;
}

std::optional<ColumnSet> ColumnGeneration::enumerate(const Decisions& decisions, const Duals& duals,
                                                     double threshold) {
  ColumnSet found;
  const auto is_full = [&] { return found.columns().size() >= most_enumerated; };
  const RouteSearch::Receiver keep = [&](const Column& column, double /*reduced*/) {
    found.offer(column);
    return is_full() ? -unlimited : threshold;
  };
  for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
    if (decisions[depot] != Decision::open) continue;
    search_->aim_at(depot, duals.prizes[depot]);
    for (std::size_t first = 0; first < instance_.retailers.size(); ++first) {
      if (!search_->explore(first, threshold, ~std::uint64_t{0}, keep) || is_full())
        return std::nullopt;
    }
  }
  return found;
}

}  // namespace clrip::exact
