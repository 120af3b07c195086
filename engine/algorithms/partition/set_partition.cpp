#include "engine/algorithms/partition/set_partition.hpp"

#include <cmath>

#include "engine/algorithms/partition/listed_search.hpp"
#include "engine/model/evaluate.hpp"

namespace clrip {

Partition solve_partition(const Instance& instance, std::span<const Column> columns,
                          PartitionLimits limits, const Stop& stop) {
  Partition best;
  const auto ceiling = [&] {
    return std::min(limits.cutoff, best.cost - 1e-9 * std::abs(limits.cutoff));
  };
  const auto offer = [&](Solution choice) {
    const Audit found = audit(instance, choice, {}, {}, limits.origins);
    const double cost = cost_of_routes(found.evaluation);
    if (found.breaches.empty() && cost < ceiling()) best = {std::move(choice), cost};
  };
  PivotBudget budget{&stop, limits.pivots};
  const bool is_finished =
      search_listed(instance, {columns, {}, 0, limits.origins}, ceiling, offer, budget, [] {});
  best.is_finished = is_finished;
  return best;
}

}  // namespace clrip
