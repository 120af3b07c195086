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
#include "engine/model/invariants.hpp"
#include "engine/model/search_pricer.hpp"
#include "engine/model/validation.hpp"

namespace clrip::lns {

/// `condition ? chosen : other` without a branch. The negated condition is a mask of all ones or
/// all zeros, so this adds either the whole difference or nothing. Where the best place in a tour
/// lies cannot be predicted, so a branch on it would often be mispredicted.
inline std::size_t without_branch(bool condition, std::size_t chosen, std::size_t other) {
  return other + ((chosen - other) & -static_cast<std::size_t>(condition));
}

/// A node that a tour comes to, and the length of the way there from the one before.
struct Visit {
  SiteIndex node = 0;
  double leg = 0;
};
static_assert(max_retailers + max_depots <= std::numeric_limits<SiteIndex>::max());

/// A solution under change. A trial edits a few tours, and is then committed or undone. The first
/// edit of a tour saves a copy of it, so undoing costs no more than the trial did, however large
/// the instance is.
///
/// Retailers may be unserved, and depots overloaded. The callers keep each tour within the capacity
/// of a route. A tour keeps its index while it has stops; an emptied one is used again later.
template <SearchPricer Pricer>
class Routing {
 public:
  using Load = typename Pricer::Load;

  struct Tour {
    std::vector<Visit> visits = {{}};  ///< The stops, and then the depot.
    std::size_t depot = 0;
    Load load;
    double length = 0;
    double cost = 0;

    [[nodiscard]] std::size_t size() const { return visits.size() - 1; }
    [[nodiscard]] bool empty() const { return visits.size() == 1; }
    [[nodiscard]] std::span<const Visit> stops() const { return {visits.data(), size()}; }

    /// Reuses the route's memory.
    void copy_to(Route& route) const {
      route.depot = depot;
      route.retailers.clear();
      for (const Visit& stop : stops()) route.retailers.push_back(stop.node);
    }
  };

  /// The distances must outlive it. Call `assign` first.
  Routing(const Instance& instance, const Distances& distances, const Pricer& pricer)
      : distances_(distances),
        pricer_(pricer),
        loads_(loads_of(pricer, instance)),
        tour_of_(loads_.size(), unserved),
        ledger_(instance.depots.size(), least_overload_share * total_demand(instance) /
                                            static_cast<double>(loads_.size())) {}

  /// Retailers that the solution lacks stay unserved.
  void assign(const Solution& solution) {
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
  [[nodiscard]] std::size_t route_count() const { return route_count_; }
  [[nodiscard]] double route_cost() const { return route_cost_; }
  [[nodiscard]] const DepotLedger& ledger() const { return ledger_; }
  /// For setting its terms, between trials.
  DepotLedger& ledger() { return ledger_; }

  /// What this trial has added to the routes' costs and the depots' charges.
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

  /// Lets `change` set the tour's depot and the nodes of its stops, and works out the rest.
  void edit(std::uint32_t index, auto change) {
    Tour& tour = save(index);
    charge_and_count(tour, Transfer::leaves);
    for (const Visit& stop : tour.stops()) tour_of_[stop.node] = unserved;
    change(tour);
    auto previous = static_cast<SiteIndex>(distances_.depot_node(tour.depot));
    const SiteIndex home = tour.visits.back().node = previous;
    Load load;
    double length = 0;
    for (Visit& stop : std::span(tour.visits).first(tour.size())) {
      tour_of_[stop.node] = index;
      load = load + loads_[stop.node];
      length += stop.leg = distances_(std::exchange(previous, stop.node), stop.node);
    }
    tour.length = length + (tour.visits.back().leg = distances_(previous, home));
    tour.load = load;
    tour.cost = tour.empty() ? 0 : price(load, tour.length);
    charge_and_count(tour, Transfer::joins);
  }

  /// The same for one insertion, into a tour with stops, whose outcome the caller has priced.
  void insert(std::uint32_t index, std::size_t position, SiteIndex stop, double length,
              double cost) {
    Tour& tour = save(index);
    std::vector<Visit>& visits = tour.visits;
    const SiteIndex previous = visits[position > 0 ? position - 1 : tour.size()].node;
    visits[position].leg = distances_(stop, visits[position].node);
    visits.emplace_back();
    Visit carried{stop, distances_(previous, stop)};
    for (Visit& visit : std::span(visits).subspan(position)) std::swap(visit, carried);
    rise_ += cost - tour.cost + ledger_.charge(tour.depot, loads_[stop].demand);
    route_cost_ += cost - tour.cost;
    ledger_.book(tour.depot, loads_[stop].demand);
    tour.load = tour.load + loads_[stop];
    tour.length = length;
    tour.cost = cost;
    tour_of_[stop] = index;
    note_peaks(tour);
    assert(is_sound(index));
  }

  /// Keeps the trial's edits, and starts the next trial.
  void commit() {
    for (const std::uint32_t index : touched_) {
      is_touched_[index] = 0;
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
           agree(tour.cost, price(tour.load, tour.length), 0);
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
    for (Tour& tour : tours_) tour.cost = tour.empty() ? 0 : price(tour.load, tour.length);
    recount();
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
    note_peaks(tour);
  }

  void note_peaks([[maybe_unused]] const Tour& tour) {
#ifndef NDEBUG
    peak_length_ = std::max(peak_length_, tour.length);
    peak_cost_ = std::max(peak_cost_, std::abs(tour.cost));
#endif
  }

  void charge_and_count(const Tour& tour, Transfer transfer) {
    if (tour.empty()) return;
    rise_ +=
        change_from(transfer, tour.cost) + ledger_.charge(tour.depot, tour.load.demand, transfer);
    count(tour, transfer);
  }

  const Distances& distances_;
  Pricer pricer_;
  Squeeze squeeze_;
  std::vector<Load> loads_;
  std::vector<Tour> tours_;
  std::vector<std::uint32_t> tour_of_;
  std::vector<std::uint32_t> free_;  ///< The tours that have no stops.
  DepotLedger ledger_;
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
