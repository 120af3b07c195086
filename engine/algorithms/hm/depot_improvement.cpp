#include "engine/algorithms/hm/depot_improvement.hpp"

#include <algorithm>

#include "engine/model/open_depots.hpp"

namespace clrip {

DepotImprovement::DepotImprovement(const Instance& instance, const DepotTerms& terms,
                                   std::vector<double> route_costs,
                                   const std::vector<Route>& routes)
    : instance_(instance), terms_(terms), route_costs_(std::move(route_costs)) {
  for (std::size_t i = 0; i < routes.size() && !terms.empty(); ++i)
    served_.push_back(terms.served_by(routes[i].retailers));
  Depots depots(routes.size());
  std::ranges::transform(routes, depots.begin(), &Route::depot);
  best_ = price(std::move(depots));
}

void DepotImprovement::drop(const Stop& stop) {
  Allocation current = best_;
  while (current.open.size() > 1) {
    Allocation cheapest;
    for (const std::size_t closing : current.open) {
      if (stop.reached()) return;
      Allocation closed = close(current, closing, current.open);
      if (closed.cost < cheapest.cost) cheapest = std::move(closed);
    }
    current = std::move(cheapest);
    if (current.cost < best_.cost) best_ = current;
  }
}

void DepotImprovement::exchange(Random& random, const Stop& stop) {
  const std::size_t depots = instance_.depots.size();
  std::size_t failures = 0;
  while (2 * failures <= depots && best_.open.size() < depots && !stop.reached()) {
    const std::size_t closing = best_.open[random.below(best_.open.size())];
    // Draw a position among the closed depots, and turn it into a depot's number by stepping over
    // the open ones, which are in ascending order.
    std::size_t opening = random.below(depots - best_.open.size());
    for (const std::size_t depot : best_.open) opening += depot <= opening ? 1 : 0;

    OpenDepots remaining(instance_);
    for (const std::size_t depot : best_.open) {
      if (depot != closing) remaining.open(depot);
    }
    Depots candidates = best_.open;
    candidates.push_back(opening);
    Allocation swapped =
        remaining.admits(opening) ? close(best_, closing, candidates) : Allocation{};
    if (swapped.cost < best_.cost) {
      best_ = std::move(swapped);
    } else {
      ++failures;
    }
  }
}

std::vector<Served> DepotImprovement::served_under(const Depots& depots) const {
  std::vector<Served> served(terms_.empty() ? 0 : instance_.depots.size());
  for (std::size_t route = 0; route < served_.size(); ++route)
    served[depots[route]] = served[depots[route]] + served_[route];
  return served;
}

DepotImprovement::Allocation DepotImprovement::price(Depots depots) {
  ++evaluations_;
  Allocation priced{std::move(depots), {}, 0};
  std::vector<std::uint8_t> is_open(instance_.depots.size());
  for (std::size_t route = 0; route < priced.depots.size(); ++route) {
    priced.cost += route_cost(route, priced.depots[route]);
    is_open[priced.depots[route]] = 1;
  }
  for (std::size_t depot = 0; depot < is_open.size(); ++depot) {
    if (is_open[depot] == 0) continue;
    priced.open.push_back(depot);
    priced.cost += instance_.depots[depot].opening_cost;
  }
  if (!terms_.empty()) priced.cost += terms_.cost_of_all(served_under(priced.depots));
  return priced;
}

DepotImprovement::Allocation DepotImprovement::close(const Allocation& from, std::size_t closing,
                                                     const Depots& candidates) {
  Depots depots = from.depots;
  std::vector<Served> served = served_under(depots);
  for (std::size_t route = 0; route < depots.size(); ++route) {
    if (depots[route] != closing) continue;
    double least = unlimited;
    for (const std::size_t depot : candidates) {
      if (depot == closing) continue;
      double cost = route_cost(route, depot);
      if (!served.empty()) {
        cost += terms_.cost_of(depot, served[depot] + served_[route]) -
                terms_.cost_of(depot, served[depot]);
      }
      if (cost >= least) continue;
      least = cost;
      depots[route] = depot;
    }
    if (!served.empty()) served[depots[route]] = served[depots[route]] + served_[route];
  }
  return price(std::move(depots));
}

}  // namespace clrip
