#pragma once

#include <cassert>
#include <cmath>

#include "clrip/distances.hpp"
#include "engine/algorithms/lns/tour_prices.hpp"
#include "engine/model/invariants.hpp"

namespace clrip::lns {

/// The edits of a trial, each of which keeps the tours, their costs and the ledger in step. Rows
/// may be overloaded. The callers keep each tour within the capacity of a route.
template <SearchPricer Pricer>
class Routing : public Tours<typename Pricer::Load>, public TourPrices<Pricer> {
  using Base = Tours<typename Pricer::Load>;
  using Prices = TourPrices<Pricer>;
  using Base::save, Base::tour_of_, Base::tours_, Base::unserved;
  using Prices::book_, Prices::ledger_, Prices::loads_, Prices::moved_at, Prices::price_as_planned,
      Prices::pricer_, Prices::use_of;

 public:
  using Load = typename Pricer::Load;
  using Tour = TourOf<Load>;
  using Prices::best_vehicle, Prices::has_terms, Prices::has_vehicles, Prices::requote,
      Prices::total_of;

  /// The distances and the rows must outlive it. Call `assign` first.
  Routing(const Instance& instance, const Distances& distances, const SideRows& rows,
          const Pricer& pricer)
      : Base(instance.retailers.size()), Prices(instance, rows, pricer), distances_(distances) {}

  /// Retailers that the solution lacks stay unserved.
  void assign(const Solution& solution) {
    this->keep_types(false);
    this->empty_all();
    recount();
    for (const Route& route : solution.routes) {
      if (route.retailers.empty()) continue;
      edit(this->new_tour(), [&](Tour& tour) {
        tour.depot = route.depot;
        tour.visits.clear();
        for (const std::size_t stop : route.retailers)
          tour.visits.push_back({static_cast<SiteIndex>(stop)});
        tour.visits.emplace_back();
      });
      commit();
    }
  }

  /// Between trials, puts a surcharge on every tour, which is `strength` on a full one.
  /// The surcharge rises ever more slowly with the load. So it pays to move demand from light
  /// tours to heavy ones, until the lightest is gone. Routes must have a capacity.
  void squeeze(double strength) {
    const double full = pricer_.room_beside(0);
    set_squeeze({strength / (full * full), 2 * full});
  }

  void end_squeeze() { set_squeeze({}); }

  /// Makes the tour plan for this type until the trial ends.
  void fix_type(std::uint32_t index, std::size_t type) {
    Tour& tour = save(index);
    tour.planning = Planning::fixed;
    tour.type = type;
    reprice(tour, requote(tour, tour.load, tour.length));
  }

  /// Gives the tour its best vehicle of those that are free.
  void choose_vehicle(std::uint32_t index) {
    const Tour& tour = tours_[index];
    if (!ledger_.has_counts() && !this->is_fixed(tour) && !this->limits_amounts()) return;
    const Quote quote = best_vehicle(tour.depot, tour.load, tour.length, &tour);
    if (quote.vehicle != tour.vehicle || quote.type != tour.type) reprice(save(index), quote);
  }

  /// The same after a change of depots, which may have left the tour no place for its vehicle.
  void choose_vehicle_afresh(std::uint32_t index) {
    if (ledger_.has_counts()) give_vehicle(index, hired);
    choose_vehicle(index);
  }

  /// The caller answers for the counts, and that the type may drive the tour.
  void give_vehicle(std::uint32_t index, std::size_t vehicle) {
    const Tour& tour = tours_[index];
    if (vehicle == tour.vehicle && vehicle == tour.type) return;
    reprice(save(index), vehicle == hired ? this->hiring(tour.load, tour.length, &tour)
                                          : Quote{this->cost_by(vehicle, tour.load, tour.length),
                                                  vehicle, vehicle});
  }

  /// Whether these depots hold their tours. A running sum keeps the rounding of large demands that
  /// have left it, so a depot with less room than `doubt` is added up afresh.
  [[nodiscard]] bool fits(std::span<const std::size_t> depots, double doubt) const {
    return !ledger_.overloads_any(depots) && std::ranges::all_of(depots, [&](std::size_t depot) {
      if (ledger_.excess(depot) < -doubt) return true;
      double demand = 0;
      for (const Tour& tour : tours_)
        demand += !tour.empty() && tour.depot == depot ? tour.load.demand : 0;
      return demand <= ledger_.tariff(depot).limit;
    });
  }

  [[nodiscard]] std::size_t route_count() const { return route_count_; }
  [[nodiscard]] double route_cost() const { return route_cost_; }
  /// What this trial has added to the routes' costs and all charges.
  [[nodiscard]] double rise() const { return rise_; }

  /// Lets `change` set the tour's depot and the nodes of its stops, and works out the rest. If it
  /// `MarksLegs`, it leaves the others right, and sets only those to work out to `unknown_leg`.
  template <bool MarksLegs = false>
  void edit(std::uint32_t index, auto change) {
    Tour& tour = save(index);
    charge_and_count(tour, Transfer::leaves);
    [[maybe_unused]] const bool is_new = tour.empty();
    for (const Visit& stop : tour.stops()) tour_of_[stop.node] = unserved;
    change(tour);
    auto previous = static_cast<SiteIndex>(distances_.depot_node(tour.depot));
    const SiteIndex home = tour.visits.back().node = previous;
    Load load;
    double length = 0;
    for (Visit& stop : std::span(tour.visits).first(tour.size())) {
      tour_of_[stop.node] = index;
      load = load + loads_[stop.node];
      if (!MarksLegs || stop.leg == unknown_leg) stop.leg = distances_(previous, stop.node);
      length += stop.leg;
      previous = stop.node;
    }
    tour.length = length + (tour.visits.back().leg = distances_(previous, home));
    tour.load = load;
    tour.moved = moved_at(tour, tour.depot);
    if constexpr (has_vehicles) {
      if (is_new) tour.planning = Planning::free;
      tour.cost = 0;
      if (!tour.empty())
        take(tour, is_new ? best_vehicle(tour.depot, load, tour.length)
                          : requote(tour, load, tour.length));
      if constexpr (has_terms) note_amounts(tour);
    } else {
      tour.cost = tour.empty() ? 0 : this->price(load, tour.length);
    }
    charge_and_count(tour, Transfer::joins);
    if constexpr (has_terms) rise_ += book_.settle(ledger_);
  }

  /// The same for one insertion, into a tour with stops, whose outcome the caller has priced.
  void insert(std::uint32_t index, std::size_t position, SiteIndex stop, double length,
              const Quote& quote) {
    Tour& tour = save(index);
    std::vector<Visit>& visits = tour.visits;
    const SiteIndex previous = tour.node_before(position);
    visits[position].leg = distances_(stop, visits[position].node);
    visits.emplace_back();
    Visit carried{stop, distances_(previous, stop)};
    for (Visit& visit : std::span(visits).subspan(position)) std::swap(visit, carried);
    rise_ += (has_vehicles ? quote.total() : quote.cost) - total_of(tour) +
             this->charge_for(stop, tour.depot);
    if constexpr (has_vehicles) rebook(tour, quote.vehicle);
    if (ledger_.has_overall_rows()) {
      tour.moved += ledger_.moves(stop, tour.depot);
      ledger_.book_overall(use_of(stop, tour.depot), Transfer::joins);
    }
    route_cost_ += quote.cost - tour.cost;
    ledger_.book(tour.depot, loads_[stop].demand);
    if constexpr (has_terms) book_.count(tour.depot, tour.load, Transfer::leaves);
    tour.load = tour.load + loads_[stop];
    if constexpr (has_terms) book_.count(tour.depot, tour.load, Transfer::joins);
    tour.length = length;
    take(tour, quote);
    settle_terms(tour);
    tour_of_[stop] = index;
    if (tour.is_long()) this->positions_[stop] = static_cast<SiteIndex>(position);
    note_peaks(tour);
    assert(is_sound(index));
  }

  /// Keeps the trial's edits, and starts the next trial.
  void commit() {
    this->end_trial();
    rise_ = 0;
  }

  /// Puts back the tours as they were before the trial, which must not have served a retailer that
  /// was unserved before.
  void undo() {
    for (std::size_t i = 0; i < this->touched().size(); ++i) {
      const Tour& tour = tours_[this->touched()[i]];
      count(tour, Transfer::leaves);
      this->restore(i);
      count(tour, Transfer::joins);
    }
    if constexpr (has_terms) book_.settle(ledger_);
    commit();
  }

  /// Clears the rounding errors that the running sums gather.
  void recount() {
    route_cost_ = 0;
    route_count_ = 0;
    ledger_.clear();
    if constexpr (has_terms) book_.clear(ledger_);
    for (const Tour& tour : tours_) count(tour, Transfer::joins);
    if constexpr (has_terms) book_.settle(ledger_);
  }

  /// For debug checks. A length that was reached by adding a detour keeps the rounding of the
  /// longer tour that it came from.
  [[nodiscard]] bool lengths_agree(double first, double second) const {
    return agree(first, second, share_of_peak * peak_length_);
  }

  /// The same for running sums of costs. `other_peak` bounds any terms beside the tours' costs.
  [[nodiscard]] bool costs_agree(double first, double second, double other_peak = 0) const {
    return agree(first, second, share_of_peak * (peak_cost_ + other_peak));
  }

  /// For debug checks and tests: whether the tour is allowed, and all that is kept of it follows
  /// from its depot and its stops.
  [[nodiscard]] bool is_sound(std::uint32_t index) const {
    const Tour& tour = tours_[index];
    if (tour.empty()) return true;
    const std::size_t home = distances_.depot_node(tour.depot);
    Load load;
    for (const Visit& stop : tour.stops()) {
      if (tour_of_[stop.node] != index) return false;
      load = load + loads_[stop.node];
    }
    double length = 0;
    std::size_t previous = home;
    for (const Visit& visit : tour.visits) {
      if (visit.leg != distances_(std::exchange(previous, visit.node), visit.node)) return false;
      length += visit.leg;
    }
    // Summed in another order, a demand that just fits may come out a last digit higher.
    return previous == home && pricer_.can_carry(load.demand * (1 - 1e-13)) &&
           agree(tour.load.demand, load.demand, 0) && lengths_agree(tour.length, length) &&
           agree(tour.cost, price_as_planned(tour), 0) && tour.moved == moved_at(tour, tour.depot);
  }

  /// The same for every tour, and whether the running totals and the depots' loads add up.
  [[nodiscard]] bool is_sound() const {
    Routing fresh = *this;
    fresh.recount();
    double demand = 0;
    for (const Load& load : loads_) demand += load.demand;
    std::size_t stops = 0;
    for (std::uint32_t index = 0; index < tours_.size(); ++index) {
      const std::size_t depot = tours_[index].depot;
      if (!is_sound(index) || ledger_.routes(depot) != fresh.ledger_.routes(depot) ||
          !agree(ledger_.used(depot), fresh.ledger_.used(depot), demand))
        return false;
      stops += tours_[index].size();
    }
    for (const std::size_t row : ledger_.shared_rows()) {
      if (!agree(ledger_.used(row), fresh.ledger_.used(row), has_terms ? 1e3 : 0)) return false;
    }
    return stops + static_cast<std::size_t>(std::ranges::count(tour_of_, unserved)) ==
               tour_of_.size() &&
           route_count_ == fresh.route_count_ && costs_agree(route_cost_, fresh.route_cost_);
  }

 private:
  /// `agree` forgives 1e-7 of its scale. A sum that has shrunk is off by far less of its peak.
  static constexpr double share_of_peak = 1e-5;

  void set_squeeze(typename Prices::Squeeze next) {
    this->squeeze_ = next;
    for (Tour& tour : tours_) tour.cost = tour.empty() ? 0 : price_as_planned(tour);
    recount();
  }

  static void take(Tour& tour, const Quote& quote) {
    tour.cost = quote.cost;
    if constexpr (has_vehicles) {
      tour.type = quote.type;
      tour.vehicle = quote.vehicle;
    }
  }

  void rebook(const Tour& tour, std::size_t vehicle) {
    if (vehicle == tour.vehicle) return;
    ledger_.book_vehicle(tour.depot, tour.vehicle, Transfer::leaves);
    ledger_.book_vehicle(tour.depot, vehicle, Transfer::joins);
  }

  /// Changes only the vehicle and the cost of a tour that has been saved.
  void reprice(Tour& tour, const Quote& quote) {
    rise_ += quote.total() - total_of(tour);
    route_cost_ += quote.cost - tour.cost;
    rebook(tour, quote.vehicle);
    take(tour, quote);
    settle_terms(tour);
    note_peaks(tour);
  }

  void note_amounts(Tour& tour) const {
    if (!book_.limits_routes()) return;
    tour.amounts = {};
    if (!tour.empty()) this->price_by(tour.type, tour.load, tour.length, tour.amounts);
  }

  /// After a change to a tour that stayed in the totals.
  void settle_terms([[maybe_unused]] Tour& tour) {
    if constexpr (has_terms) {
      book_.count(tour.amounts, Transfer::leaves);
      note_amounts(tour);
      book_.count(tour.amounts, Transfer::joins);
      rise_ += book_.settle(ledger_);
    }
  }

  /// Adds the tour to the totals, or takes it out.
  void count(const Tour& tour, Transfer transfer) {
    if (tour.empty()) return;
    ledger_.book(tour.depot, tour.load.demand, transfer);
    route_cost_ += change_from(transfer, tour.cost);
    route_count_ += change_from(transfer, std::size_t{1});
    if (has_vehicles && ledger_.has_counts())
      ledger_.book_vehicle(tour.depot, tour.vehicle, transfer);
    if (ledger_.has_overall_rows()) ledger_.book_overall(use_of(tour), transfer);
    if constexpr (has_terms) {
      book_.count(tour.depot, tour.load, transfer);
      book_.count(tour.amounts, transfer);
    }
    note_peaks(tour);
  }

  void note_peaks([[maybe_unused]] const Tour& tour) {
#ifndef NDEBUG
    peak_length_ = std::max(peak_length_, tour.length);
    peak_cost_ = std::max(peak_cost_, std::abs(total_of(tour)) + this->depot_cost());
#endif
  }

  void charge_and_count(const Tour& tour, Transfer transfer) {
    if (tour.empty()) return;
    rise_ += change_from(transfer, total_of(tour)) +
             ledger_.charge(tour.depot, tour.load.demand, transfer);
    if (ledger_.has_overall_rows()) rise_ += ledger_.charge_overall(use_of(tour), transfer);
    count(tour, transfer);
  }

  const Distances& distances_;
  double route_cost_ = 0;
  std::size_t route_count_ = 0;
  double rise_ = 0;
  double peak_length_ = 0;  ///< Of any tour so far, like `peak_cost_`; kept only in debug builds.
  double peak_cost_ = 0;
};

}  // namespace clrip::lns
