#include "engine/algorithms/lns/route_pool.hpp"

#include <algorithm>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/partition/column.hpp"
#include "engine/support/order.hpp"

namespace clrip::lns {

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
  sort_rising(entries_, &Entry::solution_cost);
  if (entries_.size() > kept_routes) {
    least_trimmed_ = entries_[kept_routes].solution_cost;
    entries_.resize(kept_routes);
  }
  positions_.clear();
  for (const Entry& entry : entries_) positions_.emplace(key_of(entry.route), positions_.size());
}

}  // namespace clrip::lns
