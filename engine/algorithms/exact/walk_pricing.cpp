#include "engine/algorithms/exact/walk_pricing.hpp"

#include "engine/model/fleet.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/term_floors.hpp"
#include "engine/model/terms.hpp"

namespace clrip::exact {
namespace {

/// Where routes are very long, a retailer gets fewer units, so that a full load has about so many
/// times its usual ones.
constexpr double most_counted_stops = 40;

}  // namespace

WalkPricing::WalkPricing(const Instance& instance, Pricing& routes, const NearRetailers& near,
                         const Solution& plan, WalkFineness fineness)
    : instance_(instance),
      routes_(routes),
      near_(near),
      neighbours_(fineness.neighbours),
      do_vehicles_compete_(vehicles_compete(instance)),
      searches_(routes.crew().size() * routes.by_type().size()) {
  std::vector<RouteSize> sizes;
  for (const auto& [depot, stops] : plan.routes) {
    sizes.push_back({checked_load(instance, stops),
                     routes.distances().path(stops) + routes.distances().depot_legs(depot, stops)});
  }
  std::vector<double> prices;
  for (const Term& term : instance.model.terms) prices.push_back(term.price);
  vehicles_.reserve(routes.by_type().size());  // A floor refers to its instance.
  for (const Instance& one : routes.by_type()) {
    Vehicle& vehicle = vehicles_.emplace_back(Vehicle{one});
    if (has_terms(instance)) {
      const TermFloors terms(one);
      vehicle.instance = terms.relaxed(prices);
      for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
        std::vector<double>& shares = vehicle.shares.emplace_back(instance.retailers.size());
        for (std::size_t i = 0; i < shares.size(); ++i) {
          for (std::size_t term = 0; term < prices.size(); ++term)
            shares[i] += prices[term] * terms.share(term, depot, terms.served_by(i));
        }
      }
    }
    vehicle.floor.emplace(vehicle.instance, sizes, fineness.units_a_retailer,
                          most_counted_stops * fineness.units_a_retailer);
  }
}

std::optional<WalkPricing::Findings> WalkPricing::search(std::size_t task, std::size_t member,
                                                         const Duals& duals, bool is_quick,
                                                         const Stop& stop) {
  const std::size_t depot = task / vehicles_.size();
  const std::size_t type = task % vehicles_.size();
  const Vehicle& vehicle = vehicles_[type];
  std::unique_ptr<WalkSearch>& search = searches_[member * vehicles_.size() + type];
  if (!search) {
    search = make_walk_search(vehicle.instance, *vehicle.floor,
                              vehicle.floor->has_trips() ? routes_.shortest() : routes_.distances(),
                              near_, neighbours_);
  }
  const auto share = [&](std::size_t i) {
    return vehicle.shares.empty() ? 0 : vehicle.shares[depot][i];
  };
  std::vector<double> prizes = duals.prizes[depot];
  for (std::size_t i = 0; i < prizes.size(); ++i) prizes[i] -= share(i);
  std::optional<Findings> findings = search->search(
      {depot, prizes, duals.toll(depot, do_vehicles_compete_ ? type : 0), is_quick}, stop);
  if (!findings) return std::nullopt;
  for (WalkFinding& finding : *findings) {
    for (const std::size_t visited : finding.walk) finding.cost += share(visited);
  }
  return findings;
}

/// No two routes of a solution start with the same retailer, and all together carry no more than
/// the whole load. So the gains fill a knapsack, those first that need the least share of the load.
double WalkPricing::least_total(std::span<const std::size_t> tasks,
                                std::span<const std::optional<Findings>> findings) const {
  std::vector<std::pair<double, double>> gains(instance_.retailers.size());
  for (const std::size_t task : tasks) {
    for (const WalkFinding& finding : *findings[task]) {
      auto& [of_whole_load, reduced] = gains[finding.first];
      of_whole_load = std::min(of_whole_load, finding.per_load);
      reduced = std::min(reduced, finding.reduced);
    }
  }
  std::ranges::sort(gains);
  double room = 1 + 1e-9;
  double total = 0;
  for (const auto& [of_whole_load, reduced] : gains) {
    if (reduced == 0 || room <= 0) break;
    total += std::max(reduced, of_whole_load * room);
    room -= reduced / of_whole_load;
  }
  return total * (1 + 1e-9);
}

std::optional<WalkRound> WalkPricing::price(const Decisions& decisions, const Duals& duals,
                                            bool is_quick, Stop& stop) {
  std::vector<std::optional<Findings>> findings(instance_.depots.size() * vehicles_.size(),
                                                Findings());
  routes_.crew().run_until(stop, findings.size(),
                           [&](std::size_t task, std::size_t member, const Stop& cutoff) {
                             if (decisions[task / vehicles_.size()] != Decision::closed)
                               findings[task] = search(task, member, duals, is_quick, cutoff);
                           });
  if (std::ranges::any_of(findings, [](const auto& found) { return !found; })) return std::nullopt;

  std::vector<std::size_t> counted;
  for (std::size_t depot = 0; depot < decisions.size(); ++depot) {
    std::vector<std::size_t> own;
    for (std::size_t type = 0; type < vehicles_.size(); ++type) {
      own.push_back(depot * vehicles_.size() + type);
    }
    // No solution gains by a depot whose routes cannot make up for opening it.
    if (decisions[depot] == Decision::open ||
        duals.depot_costs[depot] + least_total(own, findings) < 0)
      counted.insert(counted.end(), own.begin(), own.end());
  }
  WalkRound round{{}, least_total(counted, findings)};
  std::vector<double> best(instance_.retailers.size());
  for (const std::size_t task : counted) {
    for (WalkFinding& finding : *findings[task]) {
      // Many depots offer a walk from each retailer, and all of those would swamp the master.
      if (finding.walk.empty() || finding.reduced >= best[finding.first]) continue;
      best[finding.first] = finding.reduced;
      Column& column =
          round.columns.emplace_back(Column{{task / vehicles_.size(), std::move(finding.walk)},
                                            finding.cost,
                                            do_vehicles_compete_ ? task % vehicles_.size() : 0});
      column.set_amounts(instance_, {});
    }
  }
  return round;
}

}  // namespace clrip::exact
