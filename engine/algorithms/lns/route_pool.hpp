#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "clrip/solution.hpp"

namespace clrip::lns {

/// The routes seen in the best solutions, one for each depot and set of retailers.
class RoutePool {
 public:
  struct Entry {
    Route route;
    double length = 0;
    double solution_cost = 0;  ///< Of the best solution that had it.
  };

  /// Of the orders seen for these stops, the shortest is kept.
  void offer(const Entry& entry);

  /// The routes of the best solutions first. There are few enough for an integer program.
  const std::vector<Entry>& best_entries();

 private:
  void trim();

  std::unordered_map<std::uint64_t, std::size_t> positions_;
  std::vector<Entry> entries_;
  double least_trimmed_ = unlimited;  ///< A route of a solution this dear would be trimmed again.
};

}  // namespace clrip::lns
