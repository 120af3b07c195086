#pragma once

#include <cstdint>
#include <vector>

#include "clrip/algorithm.hpp"
#include "clrip/depot_terms.hpp"
#include "clrip/random.hpp"

namespace clrip {

/// Section 3.3.4: moves whole routes between depots. A depot is open while it has a route.
class DepotImprovement {
 public:
  /// Starts from the depots that `routes` have. `route_costs[route * depots + depot]` is the cost
  /// of that route from that depot. The instance and the terms must outlive this object.
  DepotImprovement(const Instance& instance, const DepotTerms& terms,
                   std::vector<double> route_costs, const std::vector<Route>& routes);

  /// Step 4: closes the depot whose closing leaves the lowest cost, and repeats until one is left.
  /// Keeps the best allocation met on the way.
  void drop(const Stop& stop);

  /// Step 5: exchanges a random open depot for a random closed one if that is affordable and
  /// cheaper. Ends when the failed tries number more than half the candidate depots.
  void exchange(Random& random, const Stop& stop);

  /// This and `cost`, which includes opening costs, describe the best allocation so far.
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

  /// By each depot. It is empty where the depots have no terms.
  [[nodiscard]] std::vector<Served> served_under(const Depots& depots) const;

  Allocation price(Depots depots);

  /// Gives each route of the `closing` depot to the cheapest other one of the `candidates`.
  Allocation close(const Allocation& from, std::size_t closing, const Depots& candidates);

  const Instance& instance_;
  const DepotTerms& terms_;
  std::vector<double> route_costs_;
  std::vector<Served> served_;  ///< By each route, where the depots have terms.
  std::uint64_t evaluations_ = 0;
  Allocation best_;
};

}  // namespace clrip
