#pragma once

// The fast evaluator: what a route would cost, in a few nanoseconds.
//
//   with_pricer(instance.model, [&](const RoutePricer auto& pricer) {
//     const auto load = pricer.load_of(first) + pricer.load_of(second);
//     return pricer.can_drive(load.demand, length) ? pricer.cost(load, length) : unlimited;
//   });

#include <concepts>
#include <span>
#include <vector>

#include "clrip/detail/fleet_pricer.hpp"
#include "clrip/detail/pricers.hpp"
#include "clrip/detail/term_pricer.hpp"

namespace clrip {

/// A route's cost depends only on its length and its load, which is a sum over its retailers. So a
/// search that is written against this concept serves every model, with its fleet and its
/// terms for routes. Only these calls are promised; a pricer's type and its other members may
/// change.
///
/// A pricer uses tables that belong to one thread, so it must stay on the thread that made it.
template <class P>
concept RoutePricer = requires(const P pricer, const Retailer retailer, typename P::Load load,
                               double length, std::span<const typename P::Load> loads,
                               std::span<const double> lengths, std::span<double> out) {
  { pricer.load_of(retailer) } -> std::same_as<typename P::Load>;
  // An empty route has the load {}.
  { load + load } -> std::same_as<typename P::Load>;
  { load.demand } -> std::convertible_to<double>;
  // Whether a vehicle has room. Once this fails, it fails for every larger demand.
  { pricer.can_carry(load.demand) } -> std::same_as<bool>;
  // Whether the route is allowed: one vehicle has room, and may drive that far. This does not count
  // the model's `service_time`; `cost` is `unlimited` for a route which that makes too long, and
  // for one above a term's `max_each`.
  { pricer.can_drive(load.demand, length) } -> std::same_as<bool>;
  // The cost of an allowed route with a stop, within 1e-9 of the reference evaluator's.
  { pricer.cost(load, length) } -> std::same_as<double>;
  // At most that cost, and quicker. It may be minus infinity.
  { pricer.floor(load.demand, length) } -> std::same_as<double>;
  // Sets out[i] to exactly cost(loads[i], lengths[i]), for many routes in one pass. `out` must not
  // overlap the others.
  pricer.costs(loads, lengths, out);
};

/// Calls `use` with the model's pricer, and returns what that returns. The pricer's type depends on
/// the model, so the choice is made once a run and not once a route.
template <class Use>
auto with_pricer(const Model& model, Use&& use) {
  if (!model.terms.empty()) return use(Fleet<TermPricer>(model));
  if (has_stock_items(model)) return use(Fleet<StockPricer>(model));
  if (FleetPricer::is_needed_for(model)) return use(FleetPricer(model));
  return with_plain_pricer(model, use);
}

/// The load of each retailer, in the instance's order.
template <RoutePricer Pricer>
std::vector<typename Pricer::Load> loads_of(const Pricer& pricer, const Instance& instance) {
  std::vector<typename Pricer::Load> loads;
  loads.reserve(instance.retailers.size());
  for (const Retailer& retailer : instance.retailers) loads.push_back(pricer.load_of(retailer));
  return loads;
}

}  // namespace clrip
