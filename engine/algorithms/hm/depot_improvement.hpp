#pragma once

#include <cstdint>
#include <vector>

#include "engine/algorithms/search.hpp"
#include "engine/support/random.hpp"

namespace clrip {

/// Section 3.3.4: moves whole routes between depots. A depot is open while it has a route.
class DepotImprovement {
 public:
  /// `route_costs` has a row for each route, with its cost from each depot.
  DepotImprovement(const Instance& instance, std::vector<double> route_costs,
                   const std::vector<Route>& routes);

  /// Step 4: closes depots one at a time, and keeps the best solution on the way.
  void drop(const Stop& stop);

  /// Step 5: exchanges random open and closed depots until more than m / 2 tries have failed.
  void swap(Random& random, const Stop& stop);

  [[nodiscard]] std::size_t depot_of(std::size_t route) const { return best_.depots[route]; }
  [[nodiscard]] double cost() const { return best_.cost; }
  [[nodiscard]] std::uint64_t evaluations() const { return evaluations_; }

 private:
  using Depots = std::vector<std::size_t>;

  struct Allocation {
    Depots depots;  ///< Of each route.
    Depots open;    ///< Ascending.
    double cost = unlimited;
  };

  [[nodiscard]] double route_cost(std::size_t route, std::size_t depot) const {
    return route_costs_[route * instance_.depots.size() + depot];
  }

  Allocation price(Depots depots);

  /// Gives each route of the `closing` depot to the cheapest other one of the `candidates`.
  Allocation close(const Allocation& from, std::size_t closing, const Depots& candidates);

  const Instance& instance_;
  std::vector<double> route_costs_;
  std::uint64_t evaluations_ = 0;
  Allocation best_;
};

}  // namespace clrip
