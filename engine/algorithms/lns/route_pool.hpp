#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "clrip/solution.hpp"
#include "engine/model/limits.hpp"
#include "engine/support/random.hpp"

namespace clrip::lns {

/// Routes seen in good solutions, one for each depot and set of retailers. A route's key is its
/// depot plus a random number for each retailer, so it does not depend on the order of the stops.
class RoutePool {
 public:
  struct Entry {
    Route route;
    double length = 0;
    double solution_cost = 0;  ///< Of the best solution that had it.
  };

  explicit RoutePool(std::size_t retailers) : keys_(retailers) {
    Random random(0);
    for (std::uint64_t& key : keys_) key = random.bits();
  }

  /// Of the orders seen for these stops, the shortest is kept.
  void offer(std::size_t depot, std::span<const SiteIndex> stops, double length,
             double solution_cost) {
    if (stops.empty() || entries_.size() == capacity) return;
    std::uint64_t key = depot;  // A collision only loses a route.
    for (const SiteIndex stop : stops) key += keys_[stop];
    const auto [position, is_new] = positions_.try_emplace(key, entries_.size());
    if (is_new) entries_.push_back({{depot, {}}, unlimited, unlimited});
    Entry& entry = entries_[position->second];
    entry.solution_cost = std::min(entry.solution_cost, solution_cost);
    if (length >= entry.length) return;
    entry.length = length;
    entry.route.retailers.assign(stops.begin(), stops.end());
  }

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

 private:
  /// Bounds the memory of a long search. A full pool takes no more offers.
  static constexpr std::size_t capacity = 500'000;

  std::vector<std::uint64_t> keys_;
  std::unordered_map<std::uint64_t, std::size_t> positions_;
  std::vector<Entry> entries_;
};

}  // namespace clrip::lns
