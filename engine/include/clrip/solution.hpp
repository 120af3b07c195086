#pragma once

#include <cstddef>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip {

/// Positions in the instance's lists, with the retailers in visiting order.
struct Route {
  std::size_t depot = 0;
  std::vector<std::size_t> retailers;

  bool operator==(const Route&) const = default;
};

struct Solution {
  std::vector<Route> routes;

  bool operator==(const Solution&) const = default;
};

struct CostParts {
  double opening = 0;
  double transport = 0;
  double ordering = 0;
  double holding = 0;
  double shortage = 0;

  [[nodiscard]] double total() const { return opening + transport + ordering + holding + shortage; }
};

/// The inventory policy is all zeros under the distance objective.
struct PricedRoute {
  double length = 0;
  double demand = 0;
  double order_quantity = 0;
  double reorder_point = 0;
  double expected_shortage = 0;
  CostParts cost;
};

struct Evaluation {
  CostParts cost;
  std::vector<std::size_t> open_depots;  ///< Ascending.
  std::vector<PricedRoute> routes;       ///< In the solution's order.
};

/// Checks every constraint, then prices with the reference evaluator. Throws InfeasibleSolution.
Evaluation evaluate(const Instance& instance, const Solution& solution);

}  // namespace clrip
