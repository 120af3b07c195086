#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <span>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/distances.hpp"
#include "clrip/solution.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/depot_ledger.hpp"
#include "engine/algorithms/lns/garage.hpp"
#include "engine/algorithms/lns/move_ledger.hpp"
#include "engine/model/invariants.hpp"
#include "engine/model/plane_scan.hpp"
#include "engine/model/search_pricer.hpp"
#include "engine/model/validation.hpp"

namespace clrip::lns {

/// `condition ? chosen : other` without a branch. The negated condition is a mask of all ones or
/// all zeros, so this adds either the whole difference or nothing. Where the best place in a tour
/// lies cannot be predicted, so a branch on it would often be mispredicted.
inline std::size_t without_branch(bool condition, std::size_t chosen, std::size_t other) {
  return other + ((chosen - other) & -static_cast<std::size_t>(condition));
}

inline constexpr double unknown_leg = -1;

static_assert(max_retailers + max_depots <= std::numeric_limits<SiteIndex>::max());

/// What a tour would cost, and the vehicle that it would have.
struct Quote {
  double cost = 0;
  std::size_t type = 0;
  std::size_t vehicle = 0;  ///< That type, or Garage::hired.
  double charge = 0;        ///< For a hired one.

  [[nodiscard]] double total() const { return cost + charge; }
};

/// A solution under change. A trial edits a few tours, and is then committed or undone. The first
/// edit of a tour saves a copy of it, so undoing costs no more than the trial did, however large
/// the instance is.
///
/// Retailers may be unserved, and depots overloaded. The callers keep each tour within the capacity
/// of a route. A tour keeps its index while it has stops; an emptied one is used again later.
///
/// Under a VehiclePricer, each tour also has a vehicle, and the moves from a start are counted.
/// Within a trial a tour keeps its vehicle, but is priced by the type that it plans for. The
/// Dispatcher makes the two agree before the trial is judged.
template <SearchPricer Pricer>
class Routing {
 public:
  using Load = typename Pricer::Load;
  static constexpr bool has_vehicles = VehiclePricer<Pricer>;

  /// Whether the type that a tour plans for follows its load.
  enum class Planning : std::uint8_t { as_the_trial, free, fixed };

  struct Tour {
    std::vector<Visit> visits = {{}};  ///< The stops, and then the depot.
    std::size_t depot = 0;
    Load load;
    double length = 0;
    double cost = 0;
    std::size_t type = 0;
    std::size_t vehicle = 0;  ///< A type, or Garage::hired.
    int moved = 0;
    Planning planning = Planning::as_the_trial;

    [[nodiscard]] std::size_t size() const { return visits.size() - 1; }
    [[nodiscard]] bool empty() const { return visits.size() == 1; }
    [[nodiscard]] std::span<const Visit> stops() const { return {visits.data(), size()}; }

    [[nodiscard]] bool is_long() const { return size() > most_stops_of_short_tour; }

    [[nodiscard]] SiteIndex node_before(std::size_t position) const {
      return visits[position > 0 ? position - 1 : size()].node;
    }

    /// Reuses the route's memory.
    void copy_to(Route& route) const {
      route.depot = depot;
      route.retailers.clear();
      for (const Visit& stop : stops()) route.retailers.push_back(stop.node);
    }
  };

  /// The distances and any origins must outlive it. Call `assign` first.
  Routing(const Instance& instance, const Distances& distances, const Pricer& pricer,
          const Origins* origins = nullptr)
      : distances_(distances),
        pricer_(pricer),
        loads_(loads_of(pricer, instance)),
        tour_of_(loads_.size(), unserved),
        positions_(loads_.size()),
        ledger_(instance.depots.size(),
                least_overload_share * total_demand(instance) / static_cast<double>(loads_.size())),
        garage_(instance),
        moves_(origins),
        has_many_types_(vehicle_counts(instance).size() > most_types_for_floors) {}

  /// Retailers that the solution lacks stay unserved.
  void assign(const Solution& solution) {
    keeps_types_ = false;
    free_.clear();
    for (auto index = static_cast<std::uint32_t>(tours_.size()); index-- > 0;) {
      for (const Visit& stop : tours_[index].stops()) tour_of_[stop.node] = unserved;
      tours_[index].visits.resize(1);
      tours_[index].cost = 0;
      free_.push_back(index);
    }
    recount();
    for (const Route& route : solution.routes) {
      if (route.retailers.empty()) continue;
      edit(new_tour(), [&](Tour& tour) {
        tour.depot = route.depot;
        tour.visits.clear();
        for (const std::size_t stop : route.retailers)
          tour.visits.push_back({static_cast<SiteIndex>(stop)});
        tour.visits.emplace_back();
      });
      commit();
    }
  }

  [[nodiscard]] Solution solution() const {
    Solution result;
    for (const Tour& tour : tours_) {
      if (!tour.empty()) tour.copy_to(result.routes.emplace_back());
    }
    return result;
  }

  /// Between trials, puts a surcharge on every tour, which is `strength` on a full one.
  /// The surcharge rises ever more slowly with the load. So it pays to move demand from light
  /// tours to heavy ones, until the lightest is gone. Routes must have a capacity.
  void squeeze(double strength) {
    const double full = pricer_.room_beside(0);
    set_squeeze({strength / (full * full), 2 * full});
  }

  void end_squeeze() { set_squeeze({}); }

  [[nodiscard]] double surcharge(double demand) const {
    return squeeze_.rate * demand * (squeeze_.twice_full - demand);
  }

  /// What a tour costs here: the pricer's cost, and any surcharge.
  [[nodiscard]] double price(Load load, double length) const {
    return pricer_.cost(load, length) + surcharge(load.demand);
  }

  /// The same with one type; `unlimited` if that may not drive it.
  [[nodiscard]] double cost_by(std::size_t type, const Load& load, double length) const {
    return pricer_.cost_by(type, load, length) + surcharge(load.demand);
  }

  /// With what a hired vehicle is charged.
  [[nodiscard]] double total_of(const Tour& tour) const {
    if constexpr (has_vehicles) return tour.cost + garage_.charge(tour.vehicle, tour.load.demand);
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

  /// Whether `requote` is so quick that a floor over all the types would not pay.
  [[nodiscard]] bool skips_floor() const { return has_vehicles && has_many_types_; }

  /// What the tour would cost within this trial, with another load and length.
  [[nodiscard, gnu::always_inline]] Quote requote(const Tour& tour, const Load& load,
                                                  double length) const {
    if constexpr (has_vehicles) {
      Quote quote{unlimited, tour.type, tour.vehicle, garage_.charge(tour.vehicle, load.demand)};
      if (is_fixed(tour)) quote.cost = cost_by(tour.type, load, length);
      if (quote.cost < unlimited) return quote;
      if (!garage_.is_limited()) return hiring(load, length);
      const bool is_hired = tour.vehicle == Garage::hired;
      const auto [cost, type] = pricer_.cheapest(load, length, [&](std::size_t one) {
        return is_hired || one == tour.vehicle || garage_.has_free(one);
      });
      return cost < unlimited
                 ? Quote{cost + surcharge(load.demand), type, tour.vehicle, quote.charge}
                 : hiring(load, length);
    } else {
      return {price(load, length)};
    }
  }

  /// The cheapest way to drive a route from this depot. It may use what the tour `own` has.
  [[nodiscard, gnu::always_inline]] Quote best_vehicle(
      [[maybe_unused]] std::size_t depot, const Load& load, double length,
      [[maybe_unused]] const Tour* own = nullptr) const {
    if constexpr (has_vehicles) {
      if (!garage_.is_limited()) return hiring(load, length);
      const std::size_t had = own != nullptr ? own->vehicle : Garage::hired;
      const bool has_place = had == Garage::hired
                                 ? garage_.has_route_left() && garage_.has_route_left(depot)
                                 : own->depot == depot || garage_.has_route_left(depot);
      const auto [cost, type] = pricer_.cheapest(load, length, [&](std::size_t one) {
        return has_place && (one == had || garage_.has_free(one));
      });
      const Quote owned{cost + surcharge(load.demand), type, type};
      if (owned.cost <= garage_.charge(Garage::hired, load.demand)) return owned;
      const Quote other = hiring(load, length);
      return owned.cost <= other.total() ? owned : other;
    } else {
      return {price(load, length)};
    }
  }

  /// With the cheapest type of all, which is hired unless there are no quotas.
  [[nodiscard]] Quote hiring(const Load& load, double length) const {
    const auto [cost, type] =
        pricer_.cheapest(load, length, [](std::size_t /*type*/) { return true; });
    const std::size_t vehicle = garage_.is_limited() ? Garage::hired : 0;
    return {cost < unlimited ? cost + surcharge(load.demand) : price(load, length), type, vehicle,
            garage_.charge(vehicle, load.demand)};
  }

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
    if (!garage_.is_limited() && !is_fixed(tour)) return;
    const Quote quote = best_vehicle(tour.depot, tour.load, tour.length, &tour);
    if (quote.vehicle != tour.vehicle || quote.type != tour.type) reprice(save(index), quote);
  }

  /// The same after a change of depots, which may have left the tour no place for its vehicle.
  void choose_vehicle_afresh(std::uint32_t index) {
    if (garage_.is_limited()) give_vehicle(index, Garage::hired);
    choose_vehicle(index);
  }

  /// The caller answers for the quotas, and that the type may drive the tour.
  void give_vehicle(std::uint32_t index, std::size_t vehicle) {
    const Tour& tour = tours_[index];
    if (vehicle == tour.vehicle && vehicle == tour.type) return;
    reprice(save(index), vehicle == Garage::hired
                             ? hiring(tour.load, tour.length)
                             : Quote{cost_by(vehicle, tour.load, tour.length), vehicle, vehicle});
  }

  /// What the depot's terms and the limit on moves charge if the retailer joins one of its tours.
  [[nodiscard, gnu::always_inline]] double charge_for(std::size_t retailer,
                                                      std::size_t depot) const {
    return ledger_.charge(depot, loads_[retailer].demand) + charge_for_move(retailer, depot);
  }

  [[nodiscard]] double charge_for_move([[maybe_unused]] std::size_t retailer,
                                       [[maybe_unused]] std::size_t depot) const {
    if constexpr (has_vehicles) {
      if (moves_.is_limited()) return moves_.charge(moves_.moves(retailer, depot));
    }
    return 0;
  }

  /// How many of the tour's retailers count as moved at this depot.
  [[nodiscard]] int moved_at(const Tour& tour, std::size_t depot) const {
    int moved = 0;
    if (has_vehicles && moves_.is_limited()) {
      for (const Visit& stop : tour.stops()) moved += moves_.moves(stop.node, depot);
    }
    return moved;
  }

  [[nodiscard]] const Pricer& pricer() const { return pricer_; }
  [[nodiscard]] Load load_of(std::size_t retailer) const { return loads_[retailer]; }
  /// Some have no stops.
  [[nodiscard]] const std::vector<Tour>& tours() const { return tours_; }
  [[nodiscard]] bool is_served(std::size_t retailer) const {
    return tour_of_[retailer] != unserved;
  }
  [[nodiscard]] std::uint32_t tour_of(std::size_t retailer) const {
    assert(is_served(retailer));
    return tour_of_[retailer];
  }
  [[nodiscard]] bool is_on(std::size_t retailer, std::uint32_t tour) const {
    return tour_of_[retailer] == tour;
  }

  /// Where a served retailer is in its tour. The search starts where it last was, and a few
  /// insertions or removals move it only a little.
  [[nodiscard]] std::size_t position_of(SiteIndex retailer) const {
    const std::span<const Visit> stops = tours_[tour_of(retailer)].stops();
    const std::size_t last = std::min<std::size_t>(positions_[retailer], stops.size() - 1);
    for (std::size_t step = 0;; ++step) {
      for (const std::size_t at : {last + step, last - step - 1}) {
        if (at < stops.size() && stops[at].node == retailer)
          return positions_[retailer] = static_cast<SiteIndex>(at);
      }
    }
  }

  /// Whether these depots hold their tours. A running sum keeps the rounding of large demands that
  /// have left it, so a depot with less room than `doubt` is added up afresh.
  [[nodiscard]] bool fits(std::span<const std::size_t> depots, double doubt) const {
    return !ledger_.overloads_any(depots) && std::ranges::all_of(depots, [&](std::size_t depot) {
      if (ledger_.excess(depot) < -doubt) return true;
      double demand = 0;
      for (const Tour& tour : tours_)
        demand += !tour.empty() && tour.depot == depot ? tour.load.demand : 0;
      return demand <= ledger_.terms(depot).capacity;
    });
  }

  [[nodiscard]] std::size_t route_count() const { return route_count_; }
  [[nodiscard]] double route_cost() const { return route_cost_; }
  [[nodiscard]] const DepotLedger& ledger() const { return ledger_; }
  /// Terms and penalties may be set only between trials.
  DepotLedger& ledger() { return ledger_; }
  [[nodiscard]] const Garage& garage() const { return garage_; }
  Garage& garage() { return garage_; }
  [[nodiscard]] const MoveLedger& moves() const { return moves_; }
  MoveLedger& moves() { return moves_; }

  /// What this trial has added to the routes' costs and all charges.
  [[nodiscard]] double rise() const { return rise_; }
  /// The tours that this trial has edited.
  [[nodiscard]] std::span<const std::uint32_t> touched() const { return touched_; }
  [[nodiscard]] bool is_touched(std::size_t tour) const { return is_touched_[tour] != 0; }
  /// The tour `touched()[position]`, as it was before the trial.
  [[nodiscard]] const Tour& before_trial(std::size_t position) const { return saved_[position]; }

  /// An empty tour, which the caller must edit.
  std::uint32_t new_tour() {
    if (free_.empty()) {
      free_.push_back(static_cast<std::uint32_t>(tours_.size()));
      tours_.emplace_back();
      is_touched_.push_back(0);
    }
    const std::uint32_t index = free_.back();
    free_.pop_back();
    return index;
  }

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
    if constexpr (has_vehicles) {
      if (is_new) tour.planning = Planning::free;
      tour.moved = moved_at(tour, tour.depot);
      tour.cost = 0;
      if (!tour.empty())
        take(tour, is_new ? best_vehicle(tour.depot, load, tour.length)
                          : requote(tour, load, tour.length));
    } else {
      tour.cost = tour.empty() ? 0 : price(load, tour.length);
    }
    charge_and_count(tour, Transfer::joins);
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
    if constexpr (has_vehicles) {
      rise_ += quote.total() - total_of(tour) + charge_for(stop, tour.depot);
      rebook(tour, quote.vehicle);
      tour.moved += moves_.moves(stop, tour.depot);
      moves_.book(moves_.moves(stop, tour.depot));
    } else {
      rise_ += quote.cost - tour.cost + ledger_.charge(tour.depot, loads_[stop].demand);
    }
    route_cost_ += quote.cost - tour.cost;
    ledger_.book(tour.depot, loads_[stop].demand);
    tour.load = tour.load + loads_[stop];
    tour.length = length;
    take(tour, quote);
    tour_of_[stop] = index;
    if (tour.is_long()) positions_[stop] = static_cast<SiteIndex>(position);
    note_peaks(tour);
    assert(is_sound(index));
  }

  /// Keeps the trial's edits, and starts the next trial.
  void commit() {
    for (const std::uint32_t index : touched_) {
      is_touched_[index] = 0;
      if constexpr (has_vehicles) tours_[index].planning = Planning::as_the_trial;
      if (tours_[index].empty()) free_.push_back(index);
    }
    touched_.clear();
    rise_ = 0;
  }

  /// Puts back the tours as they were before the trial, which must not have served a retailer that
  /// was unserved before.
  void undo() {
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      Tour& tour = tours_[touched_[i]];
      count(tour, Transfer::leaves);
      std::swap(tour, saved_[i]);
      count(tour, Transfer::joins);
      for (const Visit& stop : tour.stops()) tour_of_[stop.node] = touched_[i];
    }
    commit();
  }

  /// Clears the rounding errors that the running sums gather.
  void recount() {
    route_cost_ = 0;
    route_count_ = 0;
    ledger_.clear();
    if constexpr (has_vehicles) {
      garage_.clear();
      moves_.clear();
    }
    for (const Tour& tour : tours_) count(tour, Transfer::joins);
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
          !agree(ledger_.demand(depot), fresh.ledger_.demand(depot), demand))
        return false;
      stops += tours_[index].size();
    }
    return stops + static_cast<std::size_t>(std::ranges::count(tour_of_, unserved)) ==
               tour_of_.size() &&
           route_count_ == fresh.route_count_ && costs_agree(route_cost_, fresh.route_cost_);
  }

  /// For debug checks and tests: a number that almost surely changes with any tour's depot or
  /// stops.
  [[nodiscard]] std::uint64_t fingerprint() const {
    constexpr std::uint64_t odd_multiplier = 0x9e3779b97f4a7c15;
    std::uint64_t sum = 0;
    for (std::size_t index = 0; index < tours_.size(); ++index) {
      std::uint64_t hash = index;
      for (const Visit& visit : tours_[index].visits)
        hash = std::rotl((hash + visit.node + 1) * odd_multiplier, 29);
      sum += tours_[index].empty() ? 0 : hash;
    }
    return sum;
  }

 private:
  static constexpr std::uint32_t unserved = ~0U;
  /// `agree` forgives 1e-7 of its scale. A sum that has shrunk is off by far less of its peak.
  static constexpr double share_of_peak = 1e-5;

  struct Squeeze {
    double rate = 0;
    double twice_full = 0;
  };

  void set_squeeze(Squeeze next) {
    squeeze_ = next;
    for (Tour& tour : tours_) tour.cost = tour.empty() ? 0 : price_as_planned(tour);
    recount();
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

  static void take(Tour& tour, const Quote& quote) {
    tour.cost = quote.cost;
    if constexpr (has_vehicles) {
      tour.type = quote.type;
      tour.vehicle = quote.vehicle;
    }
  }

  void rebook(const Tour& tour, std::size_t vehicle) {
    if (vehicle == tour.vehicle) return;
    garage_.book(tour.depot, tour.vehicle, Transfer::leaves);
    garage_.book(tour.depot, vehicle, Transfer::joins);
  }

  /// Changes only the vehicle and the cost of a tour that has been saved.
  void reprice(Tour& tour, const Quote& quote) {
    rise_ += quote.total() - total_of(tour);
    route_cost_ += quote.cost - tour.cost;
    rebook(tour, quote.vehicle);
    take(tour, quote);
    note_peaks(tour);
  }

  /// Saves a copy of the tour, if this trial has not done so yet.
  Tour& save(std::uint32_t index) {
    if (is_touched_[index] == 0) {
      is_touched_[index] = 1;
      if (saved_.size() == touched_.size()) saved_.emplace_back();
      saved_[touched_.size()] = tours_[index];
      touched_.push_back(index);
    }
    return tours_[index];
  }

  /// Adds the tour to the totals, or takes it out.
  void count(const Tour& tour, Transfer transfer) {
    if (tour.empty()) return;
    ledger_.book(tour.depot, tour.load.demand, transfer);
    route_cost_ += change_from(transfer, tour.cost);
    route_count_ += change_from(transfer, std::size_t{1});
    if constexpr (has_vehicles) {
      if (garage_.is_limited()) garage_.book(tour.depot, tour.vehicle, transfer);
      moves_.book(change_from(transfer, tour.moved));
    }
    note_peaks(tour);
  }

  void note_peaks([[maybe_unused]] const Tour& tour) {
#ifndef NDEBUG
    peak_length_ = std::max(peak_length_, tour.length);
    peak_cost_ = std::max(peak_cost_, std::abs(total_of(tour)));
#endif
  }

  void charge_and_count(const Tour& tour, Transfer transfer) {
    if (tour.empty()) return;
    rise_ += change_from(transfer, total_of(tour)) +
             ledger_.charge(tour.depot, tour.load.demand, transfer);
    if constexpr (has_vehicles) rise_ += moves_.charge(change_from(transfer, tour.moved));
    count(tour, transfer);
  }

  const Distances& distances_;
  Pricer pricer_;
  Squeeze squeeze_;
  std::vector<Load> loads_;
  std::vector<Tour> tours_;
  std::vector<std::uint32_t> tour_of_;
  mutable std::vector<SiteIndex> positions_;
  std::vector<std::uint32_t> free_;  ///< The tours that have no stops.
  DepotLedger ledger_;
  Garage garage_;
  MoveLedger moves_;
  bool has_many_types_;
  bool keeps_types_ = false;
  double route_cost_ = 0;
  std::size_t route_count_ = 0;
  double rise_ = 0;
  std::vector<std::uint32_t> touched_;
  std::vector<std::uint8_t> is_touched_;
  std::vector<Tour> saved_;  ///< The touched tours as they were, in the same order.
  double peak_length_ = 0;   ///< Of any tour so far, like `peak_cost_`; kept only in debug builds.
  double peak_cost_ = 0;
};

}  // namespace clrip::lns
