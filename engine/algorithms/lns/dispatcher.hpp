#pragma once

#include <vector>

#include "clrip/random.hpp"
#include "engine/algorithms/lns/routing.hpp"
#include "engine/model/vehicle_assignment.hpp"
#include "engine/support/order.hpp"

namespace clrip::lns {

/// Chooses the tours' vehicles. Its calls need a VehiclePricer.
template <SearchPricer Pricer>
class Dispatcher {
 public:
  Dispatcher(const Instance& instance, Routing<Pricer>& routing, Random& random)
      : types_(vehicle_counts(instance).size()), routing_(routing), random_(random) {}

  /// Whether there are several types.
  [[nodiscard]] bool has_choice() const { return types_ > 1; }

  /// After a ruin, makes one of the touched tours plan for another type, and takes out the stops
  /// that this has no room for. Greedy insertion would never pay for a larger vehicle with a single
  /// retailer, nor keep to a smaller one. Often two touched tours trade their types.
  void change_a_type(std::vector<SiteIndex>& removed) {
    const std::uint32_t index = routing_.touched()[random_.below(routing_.touched().size())];
    if (tour(index).empty()) return;
    const std::size_t before = tour(index).type;
    std::size_t type = random_.below(types_);
    if (random_.chance(chance_of_trade)) {
      const std::uint32_t other = routing_.touched()[random_.below(routing_.touched().size())];
      if (!tour(other).empty() && tour(other).type != before) {
        type = tour(other).type;
        plan_for(other, before, removed);
      }
    }
    plan_for(index, type, removed);
  }

  /// Makes a new tour plan for a type drawn at random, if that has room for it.
  void draw_type(std::uint32_t index) {
    const std::size_t type = random_.below(types_);
    if (tour(index).load.demand <= routing_.pricer().capacity_of(type))
      routing_.fix_type(index, type);
  }

  /// Ends a trial's planning. Each touched tour takes its cheapest free vehicle. Under counts, a
  /// tour may then take the vehicle of another, if the two cost less after it.
  void settle() {
    if (!has_choice() && !routing_.ledger().has_hired()) return;
    group_.clear();
    for (const std::uint32_t index : routing_.touched()) {
      if (tour(index).empty()) continue;
      routing_.choose_vehicle(index);
      group_.push_back(index);
    }
    if (!routing_.ledger().has_counts()) return;

    // Vehicles must also change hands between tours that lie far apart.
    const auto anywhere = static_cast<std::uint32_t>(random_.below(routing_.tours().size()));
    if (!tour(anywhere).empty() && !routing_.is_touched(anywhere)) group_.push_back(anywhere);
    if (routing_.ledger().has_hired()) add_a_hired_tour();
    for (const std::uint32_t taker : group_) {
      if (tour(taker).vehicle == hired) routing_.choose_vehicle(taker);
      for (const std::uint32_t giver : group_) try_handing_over(giver, taker);
    }
  }

  /// Between trials, gives all tours their vehicles afresh, at the least cost. If it `may_hire` for
  /// a saving, it weighs the penalty; otherwise it hires only where it must. The lightest tours are
  /// then the ones left out.
  void assign_all(bool may_hire) {
    last_hired_ = 0;
    if (!routing_.ledger().has_counts()) return;
    std::vector<std::uint32_t> order;
    for (std::uint32_t index = 0; index < routing_.tours().size(); ++index) {
      if (!tour(index).empty()) order.push_back(index);
    }
    sort_falling(order, [&](std::uint32_t index) { return tour(index).load.demand; });

    Ledger places = routing_.ledger();
    places.clear();
    std::vector<double> costs;
    for (const std::uint32_t index : order) {
      const auto& one = tour(index);
      const bool has_place = places.has_route_left() && places.has_route_left(one.depot);
      if (has_place) places.book_vehicle(one.depot, 0, Transfer::joins);
      const auto charged = [&](double cost, std::size_t type) {
        return cost + routing_.limit_charge(&one, type, one.load, one.length);
      };
      for (std::size_t type = 0; type < types_; ++type) {
        costs.push_back(has_place ? charged(routing_.cost_by(type, one.load, one.length), type)
                                  : unlimited);
      }
      const Quote hire = may_hire ? routing_.hiring(one.load, one.length, &one) : Quote{unlimited};
      costs.push_back(charged(hire.total(), hire.type));
    }
    std::vector<std::size_t> counts = places.counts();
    counts.push_back(any_number);
    const std::vector<std::optional<std::size_t>> types = assign_vehicles(costs, counts);
    for (std::size_t i = 0; i < order.size(); ++i) {
      const std::size_t type = types[i].value_or(types_);
      routing_.give_vehicle(order[i], type < types_ ? type : hired);
    }
  }

 private:
  [[nodiscard]] const auto& tour(std::uint32_t index) const { return routing_.tours()[index]; }

  void plan_for(std::uint32_t index, std::size_t type, std::vector<SiteIndex>& removed) {
    double excess = tour(index).load.demand - routing_.pricer().capacity_of(type);
    if (excess > 0) {
      routing_.edit(index, [&](auto& edited) {
        for (std::size_t at = random_.below(edited.size()); excess > 0 && !edited.empty();) {
          at = std::min(at, edited.size() - 1);
          excess -= routing_.load_of(edited.visits[at].node).demand;
          removed.push_back(edited.visits[at].node);
          edited.visits.erase(edited.visits.begin() + static_cast<std::ptrdiff_t>(at));
        }
      });
    }
    if (!tour(index).empty()) routing_.fix_type(index, type);
  }

  /// The search for one goes on where it last ended, so it is short while the same tour stays
  /// hired.
  void add_a_hired_tour() {
    const auto count = static_cast<std::uint32_t>(routing_.tours().size());
    while (tour(last_hired_).empty() || tour(last_hired_).vehicle != hired)
      last_hired_ = (last_hired_ + 1) % count;
    if (std::ranges::count(group_, last_hired_) == 0) group_.push_back(last_hired_);
  }

  void try_handing_over(std::uint32_t giver, std::uint32_t taker) {
    const auto& from = tour(giver);
    const auto& to = tour(taker);
    const std::size_t vehicle = from.vehicle;
    if (vehicle == hired || vehicle == to.vehicle) return;
    const double gain = routing_.total_of(to) - routing_.cost_by(vehicle, to.load, to.length);
    if (gain <= 0) return;
    Ledger& ledger = routing_.ledger();
    const bool has_place =
        to.vehicle != hired || to.depot == from.depot || ledger.has_route_left(to.depot);
    if (!has_place) return;

    const auto lend = [&](Transfer there, Transfer back) {
      ledger.book_vehicle(from.depot, vehicle, back);
      ledger.book_vehicle(to.depot, to.vehicle, back);
      ledger.book_vehicle(to.depot, vehicle, there);
    };
    lend(Transfer::joins, Transfer::leaves);
    const Quote instead = routing_.best_vehicle(from.depot, from.load, from.length);
    lend(Transfer::leaves, Transfer::joins);
    if (instead.total() - routing_.total_of(from) >= gain) return;
    routing_.give_vehicle(taker, vehicle);
    routing_.give_vehicle(giver, instead.vehicle);
  }

  std::size_t types_;
  Routing<Pricer>& routing_;
  Random& random_;
  std::vector<std::uint32_t> group_;
  std::uint32_t last_hired_ = 0;
};

}  // namespace clrip::lns
