#pragma once

#include "clrip/pricer.hpp"

namespace clrip {

/// What clrip's own searches ask of a pricer, beyond the promised RoutePricer. A new cost model
/// meets this concept and gets a line in `with_pricer`; `lns` then serves it unchanged.
template <class P>
concept SearchPricer = RoutePricer<P> && requires(const P pricer, double demand, double length) {
  // The most demand that may be added to a route which has this much.
  { pricer.room_beside(demand) } -> std::same_as<double>;
  // Roughly what a unit of demand pays for lying one unit further from its depot. The arguments are
  // the demand of all retailers and the length of some trip. It only guides a search.
  { pricer.haulage_rate(demand, length) } -> std::same_as<double>;
  // If false, `with_pricer` gives this pricer only to models in which `can_carry` is the one limit.
  { P::refuses_long_routes } -> std::convertible_to<bool>;
  requires !P::refuses_long_routes || requires(typename P::Load load) {
    // The longest route that may have this demand, or 0 if none may.
    { pricer.reach_with(demand) } -> std::same_as<double>;
    // How much of that a route uses up, which is the length to ask `can_drive` about.
    { pricer.reach_used(load, length) } -> std::same_as<double>;
    // Roughly the most that an allowed route with part of this load costs.
    { pricer.dearest_full_route(load) } -> std::same_as<double>;
  };
};

/// A pricer that can also price a route with a chosen type of vehicle. The types are those of
/// `vehicle_models`.
template <class P>
concept VehiclePricer = SearchPricer<P> &&
    requires(const P pricer, typename P::Load load, double length, bool (*is_free)(std::size_t)) {
  // `unlimited` where that type may not drive the route.
  { pricer.cost_by(0, load, length) } -> std::same_as<double>;
  { pricer.capacity_of(0) } -> std::same_as<double>;
  // The least cost with the free types, or `unlimited`, and the type that has it.
  { pricer.cheapest(load, length, is_free) } -> std::same_as<std::pair<double, std::size_t>>;
};

/// Whether a pricer with this load is that of a model with terms.
template <class Load>
inline constexpr bool is_load_with_terms = std::derived_from<Load, Served>;

/// For `hm` and `eea`, which refuse fleets, and find Q by the paper's iteration.
template <class Use>
auto with_papers_pricer(const Model& model, Use&& use) {
  if (!model.terms.empty()) return use(TermPricer(model, QuantityMethod::iteration));
  return with_one_vehicle_pricer(model, use, QuantityMethod::iteration);
}

/// `with_pricer`, but always with a VehiclePricer.
template <class Use>
auto with_vehicle_pricer(const Model& model, Use&& use) {
  if (!model.terms.empty()) return use(Fleet<TermPricer>(model));
  if (has_stock_items(model)) return use(Fleet<StockPricer>(model));
  return use(FleetPricer(model));
}

}  // namespace clrip
