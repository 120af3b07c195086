#include "engine/algorithms/exact/ascent.hpp"

#include "clrip/depot_rules.hpp"
#include "engine/algorithms/exact/rough_master.hpp"

namespace clrip::exact {
namespace {

constexpr double first_discount = 0.04;
constexpr double last_discount = 2e-4;
constexpr double discount_decay = 0.6;
/// The routes found, and those missed, may each cost the bound this share of what the discount
/// does.
constexpr double tolerated_share = 0.5;
constexpr std::uint64_t first_paths = 12;
/// The master's steps in a round. They grow while the search keeps finding routes that it has.
constexpr std::size_t first_steps = 300;
constexpr std::size_t most_steps = 10'000;
constexpr std::size_t most_rounds = 200;
/// The simplex master starts with so many routes for each retailer.
constexpr std::size_t columns_a_retailer = 6;

/// Long strides let the prizes run to where only routes not yet found would stop them, and the
/// rounds then swing to and fro. So the stride, as a share of a retailer's cost, is short unless
/// the prizes add up to much less than the solution's cost.
constexpr double stride_per_shortfall = 4;
constexpr double least_stride = 0.001;
constexpr double longest_stride = 0.3;

}  // namespace

/// Rough duals leave many routes with a reduced cost just below 0. Those would be slow to find, and
/// each would lower the bound. So the search sees the duals at a discount, which costs the bound
/// just that share. The discount falls whenever the routes still found cost the bound less than it
/// does.
Ascent ascend(const Instance& instance, Pricing& pricing, const SearchResult& start,
              const Stop& stop, const BetweenRounds& between_rounds) {
  if (start.cost == 0) return {};
  const Decisions given = DepotRules(instance).statuses();
  const std::vector<Column> first = pricing.columns_as_driven(start.solution);
  RoughMaster master(instance, first, share_costs(instance, pricing.distances(), first));
  Ascent ascent;
  double discount = first_discount;
  std::size_t steps = first_steps;
  std::uint64_t most_paths = first_paths;
  for (std::size_t rounds = 0; rounds < most_rounds && discount > last_discount && !stop.reached();
       ++rounds) {
    Duals duals = master.duals();
    const double full = duals.bound(given);
    duals.scale(1 - discount, instance);
    const PricingRound round = pricing.price(given, duals, most_paths);
    ascent.bound = std::max(ascent.bound, duals.bound(given) + round.least_total);
    const std::size_t added = master.add(round.columns);
    const double forgone = tolerated_share * discount * std::abs(start.cost);
    if (-round.found_total > forgone) {
      if (2 * added < round.columns.size()) steps = std::min(steps + steps / 4, most_steps);
    } else if (round.found_total - round.least_total > forgone) {
      raise_path_limit(most_paths);
    } else {
      discount *= discount_decay;
    }
    const double share =
        std::clamp(stride_per_shortfall * (1 - full / start.cost), least_stride, longest_stride);
    master.improve(
        steps, share * std::abs(start.cost) / static_cast<double>(instance.retailers.size()), stop);
    between_rounds(ascent.bound, most_paths);
  }
  ascent.columns = master.best_columns(columns_a_retailer * instance.retailers.size());
  return ascent;
}

}  // namespace clrip::exact
