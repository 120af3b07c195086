#pragma once

#include <cmath>
#include <cstdint>
#include <unordered_map>

namespace clrip::exact {

/// The costs of a master's routes, by a hash. A collision keeps a route out of the master. That can
/// weaken the bound, but not falsify it, since the search still counts the route.
class KnownCosts {
 public:
  /// Returns whether the key is new, or the cost lower than the one known for it.
  bool learn(std::uint64_t key, double cost) {
    const auto [known, is_new] = costs_.try_emplace(key, cost);
    if (!is_new && cost >= known->second - 1e-13 * std::abs(cost)) return false;
    known->second = cost;
    return true;
  }

 private:
  std::unordered_map<std::uint64_t, double> costs_;
};

}  // namespace clrip::exact
