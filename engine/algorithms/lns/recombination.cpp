#include "engine/algorithms/lns/recombination.hpp"

#include <array>
#include <cmath>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/partition/set_partition.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/terms.hpp"

namespace clrip::lns {
namespace {

double pivots_for(std::span<const Column> columns, double iterations) {
  double stops = 1;
  for (const Column& column : columns) stops += static_cast<double>(column.route.retailers.size());
  return std::max(least_pivots, iterations * stops_an_iteration / stops);
}

/// The columns leave this out. Other routes change the depots' terms too, but as a rule only a
/// little.
double cost_of_depots(const SearchContext& context, const Solution& solution) {
  if (!has_terms(context.instance())) return context.sets().opening_cost(depots_of(solution));
  const Evaluation priced = audit(context.instance(), solution).evaluation;
  return priced.cost.total() - cost_of_routes(priced);
}

/// Solves two programs, for one leader or two.
std::array<Partition, 2> partition_for(SearchContext& context, std::span<const Candidate> leaders,
                                       double share) {
  const double best = context.best().cost;
  const std::span<const RoutePool::Entry> routes = context.routes().best_entries();
  std::array<Partition, 2> partitions;
  const auto solve = [&](std::size_t task, std::size_t member, const Allowance& allowance) {
    const Candidate& leader = leaders[task % leaders.size()];
    const std::size_t count = task < leaders.size() ? routes.size() : routes_of_quick_program;
    if (task >= leaders.size() && count >= routes.size()) return 0U;
    const std::vector<Column> columns =
        context.annealer(member).columns(leader.depots, routes.first(count), allowance.stop());
    const double opening = cost_of_depots(context, leader.solution);
    partitions.at(task) =
        solve_partition(context.instance(), columns,
                        {.cutoff = best - opening - least_partition_gain * std::abs(best),
                         .pivots = pivots_for(columns, allowance.iterations()) *
                                   (context.lacks_roads() ? pivots_on_few_roads : 1),
                         .origins = context.rows().origins()},
                        allowance.stop());
    return 0U;
  };
  context.budget().spend(partitions.size(), {share}, solve);
  return partitions;
}

}  // namespace

std::vector<Candidate> recombine(SearchContext& context, std::span<const Candidate> leaders,
                                 double share) {
  const double until = context.budget().used() + share;
  std::vector<Candidate> found;
  for (bool is_easy = true; is_easy && !leaders.empty() && share > 0;
       share = until - context.budget().used()) {
    const std::span<const Candidate> pair = leaders.first(std::min<std::size_t>(2, leaders.size()));
    leaders = leaders.subspan(pair.size());
    for (Partition& partition : partition_for(context, pair, share)) {
      is_easy = is_easy && partition.is_finished;
      if (!partition.solution.routes.empty())
        found.push_back(context.admit(std::move(partition.solution), partition.cost));
    }
  }
  return found;
}

}  // namespace clrip::lns
