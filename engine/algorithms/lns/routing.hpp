#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "clrip/solution.hpp"
#include "engine/model/distances.hpp"
#include "engine/model/limits.hpp"
#include "engine/model/pricers.hpp"

namespace clrip::lns {

/// A solution under change. A trial edits a few routes and is then committed or undone, at a cost
/// that does not grow with the instance. Depot capacities may be exceeded; route capacities not.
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
  /// Some are empty.
  [[nodiscard]] const std::vector<Tour>& tours() const { return tours_; }
  [[nodiscard]] std::uint32_t tour_of(std::size_t retailer) const { return tour_of_[retailer]; }
  [[nodiscard]] std::size_t route_count() const { return totals_.routes; }
  [[nodiscard]] double route_cost() const { return totals_.route_cost; }
  [[nodiscard]] double opening_cost() const { return totals_.opening_cost; }
  [[nodiscard]] std::span<const std::uint32_t> touched() const { return touched_; }
  [[nodiscard]] bool is_touched(std::size_t tour) const { return is_touched_[tour] != 0; }

  /// How much more the depot would exceed its capacity with this much more demand.
  [[nodiscard]] double extra_overload(std::size_t depot, double demand) const {
    const double excess = usage_[depot].demand - working_limit(instance_.depots[depot].capacity);
    return std::max(excess + demand, 0.0) - std::max(excess, 0.0);
  }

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
  }

  void commit() {
    for (const std::uint32_t index : touched_) {
      is_touched_[index] = 0;
      if (tours_[index].stops.empty()) free_.push_back(index);
    }
    touched_.clear();
  }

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
  std::vector<std::uint32_t> free_;
  std::vector<Usage> usage_;
  Totals totals_;
  std::vector<std::uint32_t> touched_;
  std::vector<std::uint8_t> is_touched_;
  std::vector<Tour> saved_;  ///< The touched tours as they were, in the same order.
};

}  // namespace clrip::lns
