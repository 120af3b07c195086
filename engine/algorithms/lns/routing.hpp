#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "clrip/solution.hpp"
#include "engine/model/distances.hpp"
#include "engine/model/limits.hpp"
#include "engine/model/pricers.hpp"

namespace clrip::lns {

/// For debug checks: whether two figures differ by no more than rounding, in sums of size `scale`.
inline bool agree(double first, double second, double scale) {
  return std::abs(first - second) <= 1e-7 * (std::abs(scale) + std::abs(first)) + 1e-12;
}

/// A solution under change. A trial edits a few tours, and is then committed or undone. The first
/// edit of a tour saves a copy of it, so undoing costs no more than the trial did, however large
/// the instance is.
///
/// Retailers may be unserved, and depots overloaded. The callers keep each tour within the limits
/// of a route. A tour keeps its index while it has stops; an emptied one is used again later.
template <class Pricer>
class Routing {
 public:
  using Load = typename Pricer::Load;
  static constexpr std::uint32_t unserved = ~0U;

  struct Tour {
    std::vector<SiteIndex> stops;
    std::vector<double> legs;  ///< The way to each stop, then the way home.
    std::size_t depot = 0;
    Load load;
    double length = 0;
    double cost = 0;
  };

  /// The instance and the distances must outlive it. Call `assign` first.
  Routing(const Instance& instance, const Distances& distances, const Pricer& pricer)
      : instance_(instance),
        distances_(distances),
        pricer_(pricer),
        loads_(loads_of(pricer, instance)),
        tour_of_(loads_.size()),
        usage_(instance.depots.size()) {}

  /// Retailers that the solution lacks stay unserved.
  void assign(const Solution& solution) {
    tours_.clear();
    free_.clear();
    is_touched_.clear();
    std::ranges::fill(tour_of_, unserved);
    recount();
    for (const Route& route : solution.routes) {
      edit(new_tour(), [&](Tour& tour) {
        tour.depot = route.depot;
        for (const std::size_t stop : route.retailers)
          tour.stops.push_back(static_cast<SiteIndex>(stop));
      });
    }
    commit();
  }

  [[nodiscard]] const Pricer& pricer() const { return pricer_; }
  [[nodiscard]] Load load_of(std::size_t retailer) const { return loads_[retailer]; }
  /// Some have no stops.
  [[nodiscard]] const std::vector<Tour>& tours() const { return tours_; }
  [[nodiscard]] std::uint32_t tour_of(std::size_t retailer) const { return tour_of_[retailer]; }
  [[nodiscard]] std::size_t route_count() const { return totals_.routes; }
  [[nodiscard]] double route_cost() const { return totals_.route_cost; }
  [[nodiscard]] double opening_cost() const { return totals_.opening_cost; }
  /// The tours that this trial has edited.
  [[nodiscard]] std::span<const std::uint32_t> touched() const { return touched_; }
  [[nodiscard]] bool is_touched(std::size_t tour) const { return is_touched_[tour] != 0; }

  /// How much more the depot would exceed its capacity with this much more demand. Taking demand
  /// away gives a negative figure.
  [[nodiscard]] double extra_overload(std::size_t depot, double demand) const {
    const double excess = usage_[depot].demand - working_limit(instance_.depots[depot].capacity);
    return std::max(excess + demand, 0.0) - std::max(excess, 0.0);
  }

  /// The demand above capacity at these depots together, which is what emptying them would remove.
  [[nodiscard]] double overload(std::span<const std::size_t> depots) const {
    double total = 0;
    for (const std::size_t depot : depots) total -= extra_overload(depot, -unlimited);
    return total;
  }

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

  /// Lets `change` set the tour's stops and depot, and works out the rest.
  void edit(std::uint32_t index, auto change) {
    Tour& tour = begin_edit(index);
    for (const SiteIndex stop : tour.stops) tour_of_[stop] = unserved;
    change(tour);
    tour.load = {};
    tour.legs.clear();
    std::size_t previous = distances_.depot_node(tour.depot);
    for (const SiteIndex stop : tour.stops) {
      tour_of_[stop] = index;
      tour.load = tour.load + loads_[stop];
      tour.legs.push_back(distances_(std::exchange(previous, stop), stop));
    }
    tour.legs.push_back(distances_(previous, distances_.depot_node(tour.depot)));
    tour.length = std::accumulate(tour.legs.begin(), tour.legs.end(), 0.0);
    tour.cost = tour.stops.empty() ? 0 : pricer_.cost(tour.load, tour.length);
    account(tour, 1);
  }

  /// The same for one insertion whose outcome the caller has already priced.
  void insert(std::uint32_t index, std::size_t position, SiteIndex stop, double length,
              double cost) {
    Tour& tour = begin_edit(index);
    const std::size_t home = distances_.depot_node(tour.depot);
    const auto offset = static_cast<std::ptrdiff_t>(position);
    tour.legs[position] =
        distances_(stop, position < tour.stops.size() ? tour.stops[position] : home);
    tour.legs.insert(tour.legs.begin() + offset,
                     distances_(position > 0 ? tour.stops[position - 1] : home, stop));
    tour.stops.insert(tour.stops.begin() + offset, stop);
    tour.load = tour.load + loads_[stop];
    tour.length = length;
    tour.cost = cost;
    tour_of_[stop] = index;
    account(tour, 1);
    assert(is_sound(index));
  }

  /// Keeps the trial's edits, and starts the next trial.
  void commit() {
    for (const std::uint32_t index : touched_) {
      is_touched_[index] = 0;
      if (tours_[index].stops.empty()) free_.push_back(index);
    }
    touched_.clear();
  }

  /// Puts back the tours as they were before the trial. No retailer may have been unserved then.
  void undo() {
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      Tour& tour = tours_[touched_[i]];
      account(tour, -1);
      std::swap(tour, saved_[i]);
      account(tour, 1);
      for (const SiteIndex stop : tour.stops) tour_of_[stop] = touched_[i];
    }
    commit();
  }

  /// Clears the rounding errors that the running sums gather.
  void recount() {
    totals_ = {};
    std::ranges::fill(usage_, Usage{});
    for (const Tour& tour : tours_) account(tour, 1);
  }

  /// For debug checks and tests: whether the tour is allowed, and all that is kept of it follows
  /// from its depot and its stops.
  [[nodiscard]] bool is_sound(std::uint32_t index) const {
    const Tour& tour = tours_[index];
    if (tour.stops.empty()) return true;
    const std::size_t home = distances_.depot_node(tour.depot);
    if (tour.legs.size() != tour.stops.size() + 1) return false;
    Load load;
    double length = tour.legs.back();
    std::size_t previous = home;
    for (std::size_t i = 0; i < tour.stops.size(); ++i) {
      const SiteIndex stop = tour.stops[i];
      if (tour_of_[stop] != index || tour.legs[i] != distances_(previous, stop)) return false;
      load = load + loads_[stop];
      length += tour.legs[i];
      previous = stop;
    }
    // Summed in another order, a demand that just fits may come out a last digit higher.
    return tour.legs.back() == distances_(previous, home) &&
           pricer_.can_carry(load.demand * (1 - 1e-13)) &&
           agree(tour.load.demand, load.demand, 0) && agree(tour.length, length, 0) &&
           agree(tour.cost, pricer_.cost(load, length), 0);
  }

  /// The same for every tour, and whether the running totals and the depots' loads add up.
  [[nodiscard]] bool is_sound() const {
    Routing fresh = *this;
    fresh.recount();
    std::size_t stops = 0;
    for (std::uint32_t index = 0; index < tours_.size(); ++index) {
      if (!is_sound(index)) return false;
      stops += tours_[index].stops.size();
    }
    double demand = 0;
    for (const Load& load : loads_) demand += load.demand;
    const auto is_same_usage = [&](const Usage& kept, const Usage& counted) {
      return kept.routes == counted.routes && agree(kept.demand, counted.demand, demand);
    };
    const double cost = route_cost() + opening_cost();
    return stops + static_cast<std::size_t>(std::ranges::count(tour_of_, unserved)) ==
               tour_of_.size() &&
           std::ranges::equal(usage_, fresh.usage_, is_same_usage) &&
           route_count() == fresh.route_count() && agree(route_cost(), fresh.route_cost(), cost) &&
           agree(opening_cost(), fresh.opening_cost(), cost);
  }

  /// For debug checks and tests: a number that almost surely changes with any tour's depot or
  /// stops.
  [[nodiscard]] std::uint64_t fingerprint() const {
    constexpr std::uint64_t odd_multiplier = 0x9e3779b97f4a7c15;
    std::uint64_t sum = 0;
    for (std::size_t index = 0; index < tours_.size(); ++index) {
      std::uint64_t hash = index * max_depots + tours_[index].depot;
      for (const SiteIndex stop : tours_[index].stops)
        hash = std::rotl((hash + stop + 1) * odd_multiplier, 29);
      sum += tours_[index].stops.empty() ? 0 : hash;
    }
    return sum;
  }

 private:
  struct Usage {
    double demand = 0;
    int routes = 0;
  };

  struct Totals {
    double route_cost = 0;
    double opening_cost = 0;
    std::size_t routes = 0;
  };

  /// Saves the tour if this trial has not done so yet, and takes it out of the totals.
  Tour& begin_edit(std::uint32_t index) {
    if (is_touched_[index] == 0) {
      is_touched_[index] = 1;
      if (saved_.size() == touched_.size()) saved_.emplace_back();
      saved_[touched_.size()] = tours_[index];
      touched_.push_back(index);
    }
    account(tours_[index], -1);
    return tours_[index];
  }

  /// Adds the tour to the totals with `sign` 1, and takes it out with -1. A depot opens with its
  /// first route, and closes with its last.
  void account(const Tour& tour, int sign) {
    if (tour.stops.empty()) return;
    Usage& usage = usage_[tour.depot];
    usage.demand += sign * tour.load.demand;
    usage.routes += sign;
    if (usage.routes == (sign > 0 ? 1 : 0)) {
      totals_.opening_cost += sign * instance_.depots[tour.depot].opening_cost;
    }
    totals_.route_cost += sign * tour.cost;
    totals_.routes += static_cast<std::size_t>(sign);
  }

  const Instance& instance_;
  const Distances& distances_;
  Pricer pricer_;
  std::vector<Load> loads_;
  std::vector<Tour> tours_;
  std::vector<std::uint32_t> tour_of_;
  std::vector<std::uint32_t> free_;  ///< The tours that have no stops.
  std::vector<Usage> usage_;         ///< Of each depot.
  Totals totals_;
  std::vector<std::uint32_t> touched_;
  std::vector<std::uint8_t> is_touched_;
  std::vector<Tour> saved_;  ///< The touched tours as they were, in the same order.
};

}  // namespace clrip::lns
