#pragma once

#include <algorithm>
#include <vector>

#include "clrip/detail/pricers.hpp"

namespace clrip {

/// The pricer for a model with a fleet or a limit on a route's length, under any objective. A route
/// costs what the cheapest type that can drive it asks, and `unlimited` if none can. `can_carry`
/// only says that some type has room.
class FleetPricer : public RouteLimits {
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

  static constexpr bool refuses_long_routes = true;

  explicit FleetPricer(const Model& model);

  /// Whether the other pricers would ignore part of this model.
  static bool is_needed_for(const Model& model);

  [[nodiscard]] Load load_of(const Retailer& retailer) const;

  [[nodiscard]] double cost(Load load, double length) const {
    return cheapest(load, length, [](std::size_t /*type*/) { return true; }).first;
  }

  /// The least cost with the types for which `is_free` holds, and the type that has it.
  [[nodiscard]] std::pair<double, std::size_t> cheapest(Load load, double length,
                                                        const auto& is_free) const {
    const InventoryCost::LeadTime lead_time = lead_time_of(load);
    std::pair<double, std::size_t> least(unlimited, 0);
    std::size_t next = 0;
    for (const Type& type : types_) {
      const std::size_t index = next++;
      if (!type.trip.can_drive(load.demand, reach_used(load, length)) || !is_free(index)) continue;
      const double floor = floor_of(type, load.demand, length);
      if (floor >= least.first) continue;
      const double own =
          has_inventory() ? type.inventory.cost(load.demand, length, lead_time) : floor;
      if (own < least.first) least = {own, index};
    }
    return least;
  }

  [[nodiscard]] double cost_by(std::size_t index, Load load, double length) const {
    const Type& type = types_[index];
    if (!type.trip.can_drive(load.demand, reach_used(load, length))) return unlimited;
    return has_inventory() ? type.inventory.cost(load.demand, length, lead_time_of(load))
                           : type.trip.cost({}, length);
  }

  [[nodiscard]] double capacity_of(std::size_t type) const {
    return types_[type].trip.room_beside(0);
  }

  void costs(std::span<const Load> loads, std::span<const double> lengths,
             std::span<double> out) const;

  [[nodiscard]] double floor(double demand, double length) const {
    double least = unlimited;
    for (const Type& type : types_) {
      if (type.trip.can_drive(demand, length))
        least = std::min(least, floor_of(type, demand, length));
    }
    return least;
  }

  [[nodiscard]] bool can_drive(double demand, double length) const {
    return std::ranges::any_of(
        types_, [&](const Type& type) { return type.trip.can_drive(demand, length); });
  }

  [[nodiscard]] double reach_used(Load load, double length) const {
    return with_service(length, load.retailers);
  }

  /// The longest route that any type drives with this demand, or 0 if none carries it.
  [[nodiscard]] double reach_with(double demand) const {
    double longest = 0;
    for (const Type& type : types_) {
      if (type.trip.can_carry(demand)) longest = std::max(longest, type.trip.reach());
    }
    return longest;
  }

  /// That of the cheapest type.
  [[nodiscard]] double haulage_rate(double all_demand, double length) const;

  /// The most that any type asks for as much of the load as it carries, driven as far as it may. A
  /// type without a limit on length counts with a length of 0.
  [[nodiscard]] double dearest_full_route(Load load) const;

 private:
  struct Type {
    DistancePricer trip;
    InventoryCost inventory;
  };

  [[nodiscard]] bool has_inventory() const { return model_.objective == Objective::inventory; }

  [[nodiscard]] InventoryCost::LeadTime lead_time_of(Load load) const {
    const LeadTimeDemand& each = model_.lead_time_demand;
    if (each.distribution == Distribution::uniform)
      return {load.retailers, load.mean, each.max - each.min};
    return {StandardDemand::normal, load.mean, std::sqrt(load.variance)};
  }

  [[nodiscard]] double floor_of(const Type& type, double demand, double length) const {
    return has_inventory() ? type.inventory.floor(demand, length) : type.trip.floor(demand, length);
  }

  Model model_;
  std::vector<Type> types_;
};

}  // namespace clrip
