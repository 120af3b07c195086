#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "clrip/detail/pricers.hpp"

namespace clrip {

/// For each type of the fleet, in order, the model in which that type is the only vehicle. None of
/// them has a fleet, and a type's own numbers are among its constants. A model without a fleet
/// gives just itself.
std::vector<Model> vehicle_models(const Model& model);

/// The cost by a pricer of one vehicle, for figures that no real route need have.
template <class Vehicle>
double rough_cost(const Vehicle& pricer, const typename Vehicle::Load& load, double length) {
  if constexpr (requires { pricer.rough_cost(load, length); }) {
    return pricer.rough_cost(load, length);
  } else {
    return pricer.cost(load, length);
  }
}

/// The pricer for a fleet or a limit on a route's length, made of one `Vehicle` pricer for each
/// type. A route costs what the cheapest type that can drive it asks, and `unlimited` if none can.
/// `can_carry` only says that some type has room.
template <class Vehicle>
class Fleet : public RouteLimits {
 public:
  using Load = typename Vehicle::Load;

  static constexpr bool refuses_long_routes = true;

  explicit Fleet(const Model& model) : RouteLimits(model) {
    for (const Model& vehicle : vehicle_models(model)) types_.emplace_back(vehicle);
  }

  [[nodiscard]] Load load_of(const Retailer& retailer) const {
    return types_.front().load_of(retailer);
  }

  [[nodiscard]] double cost(const Load& load, double length) const {
    return cheapest(load, length, [](std::size_t /*type*/) { return true; }).first;
  }

  void costs(std::span<const Load> loads, std::span<const double> lengths,
             std::span<double> out) const {
    for (std::size_t i = 0; i < loads.size(); ++i) out[i] = cost(loads[i], lengths[i]);
  }

  /// The least cost with the types for which `is_free` holds, and the type that has it.
  [[nodiscard]] std::pair<double, std::size_t> cheapest(const Load& load, double length,
                                                        const auto& is_free) const {
    std::pair<double, std::size_t> least(unlimited, 0);
    const double used = reach_used(load, length);
    std::size_t next = 0;
    for (const Vehicle& type : types_) {
      const std::size_t index = next++;
      if (!type.can_drive(load.demand, used) || !is_free(index)) continue;
      if (least.first < unlimited && type.floor(load.demand, length) >= least.first) continue;
      if (const double own = type.cost(load, length); own < least.first) least = {own, index};
    }
    return least;
  }

  [[nodiscard]] double cost_by(std::size_t index, const Load& load, double length) const {
    const Vehicle& type = types_[index];
    return type.can_drive(load.demand, reach_used(load, length)) ? type.cost(load, length)
                                                                 : unlimited;
  }

  [[nodiscard]] std::span<const Vehicle> types() const { return types_; }

  [[nodiscard]] double capacity_of(std::size_t type) const { return types_[type].room_beside(0); }

  [[nodiscard]] double floor(double demand, double length) const {
    double least = unlimited;
    for (const Vehicle& type : types_) {
      if (type.can_drive(demand, length)) least = std::min(least, type.floor(demand, length));
    }
    return least;
  }

  [[nodiscard]] bool can_drive(double demand, double length) const {
    return std::ranges::any_of(types_,
                               [&](const Vehicle& type) { return type.can_drive(demand, length); });
  }

  [[nodiscard]] double reach_used(const Load& load, double length) const {
    return with_service(length, load.retailers);
  }

  /// The longest route that any type drives with this demand, or 0 if none carries it.
  [[nodiscard]] double reach_with(double demand) const {
    double longest = 0;
    for (const Vehicle& type : types_) {
      if (type.can_carry(demand)) longest = std::max(longest, type.reach());
    }
    return longest;
  }

  /// That of the cheapest type.
  [[nodiscard]] double haulage_rate(double all_demand, double length) const {
    double least = unlimited;
    for (const Vehicle& type : types_)
      least = std::min(least, type.haulage_rate(all_demand, length));
    return least;
  }

  /// The most that any type asks for as much of the load as it carries, driven as far as it may. A
  /// type without a limit on length counts with a length of 0.
  [[nodiscard]] double dearest_full_route(const Load& load) const {
    double dearest = -unlimited;
    for (const Vehicle& type : types_) {
      Load carried = load;
      carried.demand = std::min(load.demand, type.room_beside(0));
      dearest =
          std::max(dearest, rough_cost(type, carried, type.reach() < unlimited ? type.reach() : 0));
    }
    return dearest;
  }

 protected:
  std::vector<Vehicle> types_;
};

/// One type of a FleetPricer. It serves either objective and either distribution, so that the
/// searches are compiled only once for fleets.
class AnyVehicle : public RouteLimits {
 public:
  struct Load {
    double demand = 0;
    std::size_t retailers = 0;
    double mean = 0;
    double variance = 0;

    Load operator+(Load other) const {
      return {demand + other.demand, retailers + other.retailers, mean + other.mean,
              variance + other.variance};
    }
  };

  explicit AnyVehicle(const Model& model, QuantityMethod method = QuantityMethod::secant);

  [[nodiscard]] Load load_of(const Retailer& retailer) const;

  [[nodiscard]] double cost(const Load& load, double length) const {
    if (!has_inventory) return trip.cost({}, length);
    return inventory.cost(load.demand, length, lead_time_of(load));
  }

  [[nodiscard]] InventoryCost::LeadTime lead_time_of(const Load& load) const {
    if (each.distribution == Distribution::uniform)
      return {load.retailers, load.mean, each.max - each.min};
    return {StandardDemand::normal, load.mean, std::sqrt(load.variance)};
  }

  [[nodiscard]] double floor(double demand, double length) const {
    return has_inventory ? inventory.floor(demand, length) : trip.floor(demand, length);
  }

  [[nodiscard]] double haulage_rate(double all_demand, double length) const {
    return has_inventory ? inventory.haulage_rate(all_demand, length)
                         : trip.haulage_rate(all_demand, length);
  }

  bool has_inventory;
  DistancePricer trip;
  LeadTimeDemand each;
  InventoryCost inventory;
};

/// The fleet of a model that has the paper's stock, or none.
class FleetPricer : public Fleet<AnyVehicle> {
 public:
  using Fleet::Fleet;

  /// Whether the pricers of one vehicle would ignore part of this model.
  static bool is_needed_for(const Model& model);

  void costs(std::span<const Load> loads, std::span<const double> lengths,
             std::span<double> out) const;
};

}  // namespace clrip
