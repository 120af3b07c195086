#pragma once

#include <vector>

#include "clrip/solution.hpp"
#include "engine/algorithms/partition/distinct_routes.hpp"

namespace clrip::lns {

/// The routes seen in the best solutions, one for each depot and set of retailers.
class RoutePool {
 public:
  struct Entry {
    Route route;
    double length = 0;
    double solution_cost = 0;  ///< Of the best solution that had it.

    /// Keeps the shorter order, and the cost of the better solution.
    bool absorb(const Entry& other);
  };

  void offer(const Entry& entry);

  /// The routes of the best solutions first. There are few enough for an integer program.
  const std::vector<Entry>& best_entries();

 private:
  void trim();

  DistinctRoutes<Entry> routes_;
  double least_trimmed_ = unlimited;  ///< A route of a solution this dear would be trimmed again.
};

}  // namespace clrip::lns
