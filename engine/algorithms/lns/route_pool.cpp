#include "engine/algorithms/lns/route_pool.hpp"

#include <algorithm>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/support/order.hpp"

namespace clrip::lns {

bool RoutePool::Entry::absorb(const Entry& other) {
  solution_cost = std::min(solution_cost, other.solution_cost);
  if (other.length >= length) return false;
  route = other.route;
  length = other.length;
  return true;
}

void RoutePool::offer(const Entry& entry) {
  if (entry.solution_cost >= least_trimmed_) return;
  routes_.offer(entry);
  if (routes_.entries().size() > 2 * kept_routes) trim();
}

const std::vector<RoutePool::Entry>& RoutePool::best_entries() {
  trim();
  return routes_.entries();
}

void RoutePool::trim() {
  std::vector<Entry> entries = routes_.take();
  sort_rising(entries, &Entry::solution_cost);
  if (entries.size() > kept_routes) {
    least_trimmed_ = entries[kept_routes].solution_cost;
    entries.resize(kept_routes);
  }
  for (Entry& entry : entries) routes_.offer(std::move(entry));
}

}  // namespace clrip::lns
