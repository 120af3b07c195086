#pragma once

#include "engine/algorithms/lns/ledger.hpp"
#include "engine/algorithms/lns/term_book.hpp"
#include "engine/algorithms/lns/tours.hpp"
#include "engine/model/search_pricer.hpp"

namespace clrip::lns {

/// What a tour would cost, and the vehicle that it would have.
struct Quote {
  double cost = 0;
  std::size_t type = 0;
  std::size_t vehicle = 0;  ///< That type, or hired.
  double charge = 0;        ///< For a hired one.

  [[nodiscard]] double total() const { return cost + charge; }
};

/// Says what a tour would cost, with the pricer's cost, any surcharge, and the ledger's charges.
///
/// Under a VehiclePricer, each tour has a vehicle. Within a trial it keeps that, but is priced by
/// the type that it plans for. The Dispatcher makes the two agree before the trial is judged.
template <SearchPricer Pricer>
class TourPrices {
 public:
  using Load = typename Pricer::Load;
  using Tour = TourOf<Load>;
  static constexpr bool has_vehicles = VehiclePricer<Pricer>;
  static constexpr bool has_terms = is_load_with_terms<Load>;

  [[nodiscard]] const Pricer& pricer() const { return pricer_; }
  [[nodiscard]] const Load& load_of(std::size_t retailer) const { return loads_[retailer]; }
  [[nodiscard]] const Ledger& ledger() const { return ledger_; }
  /// Tariffs and penalties may be set only between trials.
  Ledger& ledger() { return ledger_; }

  [[nodiscard]] double surcharge(double demand) const {
    return squeeze_.rate * demand * (squeeze_.twice_full - demand);
  }

  /// Only under terms.
  [[nodiscard]] const TermBook& book() const { return book_; }
  TermBook& book() { return book_; }

  /// Whether a route's term has a limit. A tour may then gain by another stop, or a dearer type.
  [[nodiscard]] bool limits_amounts() const {
    if constexpr (has_terms) return book_.limits_routes();
    return false;
  }

  /// What the depots' terms cost.
  [[nodiscard]] double depot_cost() const {
    if constexpr (has_terms) return book_.depot_cost();
    return 0;
  }

  /// The cost with this type, and the amounts. Where it may not drive the route, the cost is
  /// `unlimited` and the amounts are 0. Only under terms.
  double price_by(std::size_t type, const Load& load, double length, Amounts& amounts) const {
    amounts = {};
    const auto& vehicle = pricer_.types()[type];
    if (!vehicle.can_drive(load.demand, pricer_.reach_used(load, length))) return unlimited;
    return vehicle.cost(load, length, amounts);
  }

  /// What the terms' rows would charge if the tour `own`, or a new one, had this type, load and
  /// length.
  [[nodiscard]] double limit_charge([[maybe_unused]] const Tour* own,
                                    [[maybe_unused]] std::size_t type,
                                    [[maybe_unused]] const Load& load,
                                    [[maybe_unused]] double length) const {
    if constexpr (has_terms) {
      if (book_.limits_routes()) return cost_and_charge(own, type, load, length).second;
    }
    return 0;
  }

  /// What a tour costs here: the pricer's cost, and any surcharge.
  [[nodiscard]] double price(const Load& load, double length) const {
    return pricer_.cost(load, length) + surcharge(load.demand);
  }

  /// The same with one type; `unlimited` if that may not drive it.
  [[nodiscard]] double cost_by(std::size_t type, const Load& load, double length) const {
    return pricer_.cost_by(type, load, length) + surcharge(load.demand);
  }

  /// With what a hired vehicle is charged.
  [[nodiscard]] double total_of(const Tour& tour) const {
    if constexpr (has_vehicles)
      return tour.cost + ledger_.charge_for_vehicle(tour.vehicle, tour.load.demand);
    return tour.cost;
  }

  /// Whether the tours of this trial plan for the types that they have, whatever their loads.
  void keep_types(bool keeps) { keeps_types_ = keeps; }

  [[nodiscard]] bool has_room(const Tour& tour, double more) const {
    if constexpr (has_vehicles) {
      if (is_fixed(tour)) return tour.load.demand + more <= pricer_.capacity_of(tour.type);
    }
    return pricer_.can_carry(tour.load.demand + more);
  }

  /// Whether `requote` is so quick that a floor over all the types would not pay, or a floor
  /// does not hold for the charges.
  [[nodiscard]] bool skips_floor() const {
    return has_vehicles && (has_many_types_ || limits_amounts());
  }

  /// What the tour would cost within this trial, with another load and length.
  [[nodiscard, gnu::always_inline]] Quote requote(const Tour& tour, const Load& load,
                                                  double length) const {
    if constexpr (has_vehicles) {
      Quote quote{unlimited, tour.type, tour.vehicle,
                  ledger_.charge_for_vehicle(tour.vehicle, load.demand)};
      if (is_fixed(tour)) quote.cost = cost_by(tour.type, load, length);
      if (quote.cost < unlimited) return quote;
      if (!ledger_.has_counts()) return hiring(load, length, &tour);
      const bool is_hired = tour.vehicle == hired;
      const auto [cost, type] = cheapest(&tour, load, length, [&](std::size_t one) {
        return is_hired || one == tour.vehicle || ledger_.has_free(one);
      });
      return cost < unlimited
                 ? Quote{cost + surcharge(load.demand), type, tour.vehicle, quote.charge}
                 : hiring(load, length, &tour);
    } else {
      return {price(load, length)};
    }
  }

  /// The cheapest way to drive a route from this depot. It may use what the tour `own` has.
  [[nodiscard, gnu::always_inline]] Quote best_vehicle(
      [[maybe_unused]] std::size_t depot, const Load& load, double length,
      [[maybe_unused]] const Tour* own = nullptr) const {
    if constexpr (has_vehicles) {
      if (!ledger_.has_counts()) return hiring(load, length, own);
      const std::size_t had = own != nullptr ? own->vehicle : hired;
      const bool has_place = had == hired
                                 ? ledger_.has_route_left() && ledger_.has_route_left(depot)
                                 : own->depot == depot || ledger_.has_route_left(depot);
      const auto [cost, type] = cheapest(own, load, length, [&](std::size_t one) {
        return has_place && (one == had || ledger_.has_free(one));
      });
      const Quote owned{cost + surcharge(load.demand), type, type};
      if (owned.cost <= ledger_.charge_for_vehicle(hired, load.demand)) return owned;
      const Quote other = hiring(load, length, own);
      return owned.cost + limit_charge(own, owned.type, load, length) <=
                     other.total() + limit_charge(own, other.type, load, length)
                 ? owned
                 : other;
    } else {
      return {price(load, length)};
    }
  }

  /// With the cheapest type of all, which is hired unless there are no counts.
  [[nodiscard]] Quote hiring(const Load& load, double length, const Tour* own = nullptr) const {
    const auto [cost, type] =
        cheapest(own, load, length, [](std::size_t /*type*/) { return true; });
    const std::size_t vehicle = ledger_.has_counts() ? hired : 0;
    return {cost < unlimited ? cost + surcharge(load.demand) : price(load, length), type, vehicle,
            ledger_.charge_for_vehicle(vehicle, load.demand)};
  }

  /// What the ledger charges if the retailer joins one of this depot's tours.
  [[nodiscard, gnu::always_inline]] double charge_for(std::size_t retailer,
                                                      std::size_t depot) const {
    return ledger_.charge(depot, loads_[retailer].demand) + overall_charge_for(retailer, depot);
  }

  /// The part of that which the rows over all routes charge.
  [[nodiscard, gnu::always_inline]] double overall_charge_for(std::size_t retailer,
                                                              std::size_t depot) const {
    if (!ledger_.has_overall_rows()) [[likely]]
      return 0;
    return charge_for_joining(retailer, depot);
  }

  /// What the depot's terms add if the retailer joins it.
  [[nodiscard]] double term_charge_for([[maybe_unused]] std::size_t retailer,
                                       [[maybe_unused]] std::size_t depot) const {
    if constexpr (has_terms) {
      if (book_.counts_depots()) return book_.charge_at(ledger_, depot, loads_[retailer]);
    }
    return 0;
  }

  /// What those rows charge if the whole tour changes to this depot.
  [[nodiscard]] double overall_charge_for(const Tour& tour, std::size_t depot) const {
    if (!ledger_.has_overall_rows()) return 0;
    return ledger_.charge_overall({.moved = moved_at(tour, depot) - tour.moved}, Transfer::joins);
  }

 protected:
  struct Squeeze {
    double rate = 0;
    double twice_full = 0;
  };

  TourPrices(const Instance& instance, const SideRows& rows, const Pricer& pricer)
      : pricer_(pricer),
        loads_(loads_of(pricer, instance)),
        ledger_(instance, rows),
        book_(book_for(instance, rows)),
        has_many_types_(vehicle_counts(instance).size() > most_types_for_floors) {}

  [[nodiscard]] RouteUse use_of(std::size_t retailer, std::size_t depot) const {
    return {.demand = loads_[retailer].demand, .moved = ledger_.moves(retailer, depot)};
  }

  [[nodiscard]] static RouteUse use_of(const Tour& tour) {
    return {.demand = tour.load.demand, .moved = tour.moved};
  }

  /// How many of the tour's retailers count as moved at this depot.
  [[nodiscard]] double moved_at(const Tour& tour, std::size_t depot) const {
    double moved = 0;
    if (ledger_.has_overall_rows()) {
      for (const Visit& stop : tour.stops()) moved += ledger_.moves(stop.node, depot);
    }
    return moved;
  }

  [[nodiscard]] double price_as_planned(const Tour& tour) const {
    if constexpr (has_vehicles) {
      if (const double cost = cost_by(tour.type, tour.load, tour.length); cost < unlimited)
        return cost;
    }
    return price(tour.load, tour.length);
  }

  [[nodiscard]] bool is_fixed(const Tour& tour) const {
    return tour.planning == Planning::as_the_trial ? keeps_types_
                                                   : tour.planning == Planning::fixed;
  }

  Pricer pricer_;
  Squeeze squeeze_;
  std::vector<Load> loads_;
  Ledger ledger_;
  [[no_unique_address]] IfTerms<Load, TermBook> book_;

 private:
  static IfTerms<Load, TermBook> book_for([[maybe_unused]] const Instance& instance,
                                          [[maybe_unused]] const SideRows& rows) {
    if constexpr (has_terms) {
      return TermBook(instance, rows);
    } else {
      return {};
    }
  }

  [[nodiscard]] std::pair<double, double> cost_and_charge(const Tour* own, std::size_t type,
                                                          const Load& load, double length) const {
    static constexpr Amounts none = {};
    Amounts amounts;
    const double cost = price_by(type, load, length, amounts);
    return {cost, book_.charge(ledger_, own != nullptr ? own->amounts : none, amounts)};
  }

  /// As the pricer's, but the type is the cheapest with what the terms' rows charge.
  [[nodiscard, gnu::always_inline]] std::pair<double, std::size_t> cheapest(
      [[maybe_unused]] const Tour* own, const Load& load, double length,
      const auto& is_free) const {
    if constexpr (has_terms) {
      if (book_.limits_routes() && pricer_.types().size() > 1) {
        std::pair<double, std::size_t> best(unlimited, 0);
        double least = unlimited;
        for (std::size_t type = 0; type < pricer_.types().size(); ++type) {
          if (!is_free(type)) continue;
          const auto [cost, charge] = cost_and_charge(own, type, load, length);
          if (cost + charge >= least) continue;
          least = cost + charge;
          best = {cost, type};
        }
        return best;
      }
    }
    return pricer_.cheapest(load, length, is_free);
  }

  [[nodiscard, gnu::noinline, gnu::pure]] double charge_for_joining(std::size_t retailer,
                                                                    std::size_t depot) const {
    return ledger_.charge_overall(use_of(retailer, depot), Transfer::joins);
  }

  bool has_many_types_;
  bool keeps_types_ = false;
};

}  // namespace clrip::lns
