#pragma once

// A solution, and the function that checks and prices one.

#include <cstddef>
#include <vector>

#include "clrip/error.hpp"
#include "clrip/instance.hpp"

namespace clrip {

/// A trip from a depot through its retailers, in order, and back. The numbers are indices into
/// `Instance::depots` and `Instance::retailers`.
struct Route {
  std::size_t depot = 0;
  std::vector<std::size_t> retailers;

  bool operator==(const Route&) const = default;
};

/// The routes are the whole solution: a depot is open if a route starts there, or if the model
/// forces it to be.
struct Solution {
  std::vector<Route> routes;

  bool operator==(const Solution&) const = default;
};

/// A plan in use, for a search to begin with. It need not be feasible.
struct Start {
  Solution solution;
  /// Empty, or for each route the type of the fleet that drives it now, where that is known.
  std::vector<std::optional<std::size_t>> vehicles = {};
  /// The retailers that the plan serves from a depot which the instance lacks.
  std::vector<std::size_t> without_depot = {};

  /// What else the plan had before it was fitted to the instance. No search reads this.
  struct Gone {
    std::vector<std::string> depots = {};  ///< Ids that the instance lacks.
    std::vector<std::string> retailers = {};
    /// The vehicle of each route that is left out whole, where that is known.
    std::vector<std::optional<std::size_t>> routes = {};
    std::vector<std::size_t> shortened = {};  ///< The routes of `solution` that lost a stop.
  };
  Gone gone = {};
};

/// The parts of the objective. The distance objective has no ordering, holding or shortage.
struct CostParts {
  double opening = 0;
  double transport = 0;
  double ordering = 0;
  double holding = 0;
  double shortage = 0;
  double terms = 0;  ///< The model's terms, at their prices.

  [[nodiscard]] double total() const {
    return opening + transport + ordering + holding + shortage + terms;
  }
};

/// The share of a cycle's demand that is served from stock. It is 1 where no stock is modelled.
inline double fill_rate_of(double order_quantity, double expected_shortage) {
  return order_quantity > 0 ? 1 - expected_shortage / order_quantity : 1;
}

/// One stock of a route that has several, in units of its own product.
struct Stock {
  std::size_t product = 0;  ///< An index into `Model::products`, if there are any.
  /// Its retailer's place on the route, from 0, unless the route's retailers share it.
  std::optional<std::size_t> stop = std::nullopt;
  double demand = 0;
  double order_quantity = 0;
  double reorder_point = 0;
  double expected_shortage = 0;

  [[nodiscard]] double fill_rate() const { return fill_rate_of(order_quantity, expected_shortage); }
};

/// One route's figures. The order quantity Q, the reorder point R and the expected shortage B of a
/// cycle are 0 under the distance objective. `cost` has no opening cost. With several stocks,
/// the demand and those three are sums in which each product counts by its size.
struct PricedRoute {
  double length = 0;
  double demand = 0;
  double order_quantity = 0;
  double reorder_point = 0;
  double expected_shortage = 0;
  CostParts cost;
  std::size_t vehicle = 0;         ///< An index into `Model::fleet`, if there is one.
  std::vector<Stock> stocks = {};  ///< Only under products, or a safety stock at each retailer.
  /// The amount of each of `Model::terms`, before its price. That of a depot's term is 0.
  std::vector<double> terms = {};

  [[nodiscard]] double fill_rate() const { return fill_rate_of(order_quantity, expected_shortage); }
};

struct Evaluation {
  CostParts cost;
  std::vector<std::size_t> open_depots;  ///< Ascending.
  std::vector<PricedRoute> routes;       ///< In the solution's order.
  /// For each of `Model::terms`, the sum of its amounts, before its price.
  std::vector<double> terms = {};
  /// The amounts at each of `open_depots`, if the model has terms. That of a route's term is 0.
  std::vector<std::vector<double>> depot_terms = {};

  /// The routes' fill rates, weighted by their demands.
  [[nodiscard]] double fill_rate() const {
    double demand = 0;
    double served = 0;
    for (const PricedRoute& route : routes) {
      demand += route.demand;
      served += route.demand * route.fill_rate();
    }
    return demand > 0 ? served / demand : 1;
  }
};

/// Prices a solution with the reference evaluator, and with the cheapest vehicles that the counts
/// and the terms' limits allow. Throws InfeasibleSolution if a route is empty or names an unknown
/// site, a retailer is not served exactly once, a route has no vehicle, or a limit is broken.
/// Throws InputError if a field of the instance cannot be used, or a term's amount is negative or
/// not finite.
Evaluation evaluate(const Instance& instance, const Solution& solution);

}  // namespace clrip
