#pragma once

// Random terms, each as a formula and again as C++, and an evaluator that uses only the C++.

#include <functional>

#include "clrip/random.hpp"
#include "clrip/solution.hpp"

namespace clrip::test {

/// What a term's C++ sees of a route or a depot.
struct TermSubject {
  double length = 0;
  double quantity = 0;
  double trips = 0;
  double demand = 0;
  double stops = 0;
  double own = 0;      ///< The vehicle's `co2`, or the depot's `unit_cost`.
  double weights = 0;  ///< The sum of the retailers' `weight`.
  double squares = 0;  ///< The sum of their demands' squares.
};

struct InstanceWithTerms {
  Instance instance;
  std::vector<std::function<double(const TermSubject&)>> in_cpp;  ///< For each term.
};

/// Up to six retailers, perhaps with a fleet, counts, products or roads. It has up to three terms,
/// whose prices matter and whose limits are near what plans reach. It may have no solution.
InstanceWithTerms tiny_instance_with_terms(Random& random);

/// The plan's cost and its terms' totals, with the cheapest vehicles that keep to all limits. The
/// cost is `unlimited` if none do.
std::pair<double, std::vector<double>> price_with_terms(const InstanceWithTerms& given,
                                                        const Solution& solution);

/// The least cost over every order of every route, from every depot and with every vehicle.
double optimum_with_terms(const InstanceWithTerms& given);

/// Any routes that serve each retailer once.
Solution random_routes(Random& random, const Instance& instance);

}  // namespace clrip::test
