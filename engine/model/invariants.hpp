#pragma once

// What the searches assert in debug builds.

#include <algorithm>
#include <cmath>
#include <vector>

#include "clrip/solution.hpp"

namespace clrip {

/// Whether the first figure is at most the second, but for rounding in sums of size `scale`.
inline bool is_at_most(double first, double second, double scale) {
  return first <= second + 1e-7 * (std::abs(scale) + std::abs(second)) + 1e-12;
}

/// Whether two figures differ by no more than that rounding.
inline bool agree(double first, double second, double scale) {
  return std::abs(first - second) <= 1e-7 * (std::abs(scale) + std::abs(first)) + 1e-12;
}

/// Whether the routes serve each of the instance's retailers exactly once, and none is empty.
inline bool serves_each_once(const Instance& instance, const std::vector<Route>& routes) {
  std::vector<int> visits(instance.retailers.size());
  for (const Route& route : routes) {
    if (route.retailers.empty()) return false;
    for (const std::size_t stop : route.retailers) ++visits.at(stop);
  }
  return std::ranges::count(visits, 1) == std::ssize(visits);
}

}  // namespace clrip
