#include "engine/algorithms/lns/route_pool.hpp"

#include <algorithm>

#include "engine/support/random.hpp"

namespace clrip::lns {
namespace {

constexpr std::size_t kept_routes = 8000;

/// A sum, so that it does not depend on the order of the stops. A collision only loses a route.
std::uint64_t key_of(const Route& route) {
  std::uint64_t key = route.depot;
  for (const std::size_t stop : route.retailers) key += scrambled(stop + 1);
  return key;
}

}  // namespace

void RoutePool::offer(const Entry& entry) {
  if (entry.solution_cost >= least_trimmed_) return;
  const auto [position, is_new] = positions_.try_emplace(key_of(entry.route), entries_.size());
  if (is_new) {
    entries_.push_back(entry);
    if (entries_.size() > 2 * kept_routes) trim();
    return;
  }
  Entry& known = entries_[position->second];
  const double solution_cost = std::min(known.solution_cost, entry.solution_cost);
  if (entry.length < known.length) known = entry;
  known.solution_cost = solution_cost;
}

const std::vector<RoutePool::Entry>& RoutePool::best_entries() {
  trim();
  return entries_;
}

void RoutePool::trim() {
  std::ranges::stable_sort(entries_, {}, &Entry::solution_cost);
  if (entries_.size() > kept_routes) {
    least_trimmed_ = entries_[kept_routes].solution_cost;
    entries_.resize(kept_routes);
  }
  positions_.clear();
  for (const Entry& entry : entries_) positions_.emplace(key_of(entry.route), positions_.size());
}

}  // namespace clrip::lns
