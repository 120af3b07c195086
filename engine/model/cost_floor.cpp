#include "engine/model/cost_floor.hpp"

#include "engine/model/validation.hpp"

namespace clrip {
namespace {

constexpr std::size_t stock_steps = 64;
/// Counting fewer retailers than a route has only lowers its floor, and saves time on long routes.
constexpr std::size_t most_counted = 40;
/// The fast evaluator may differ from the reference one by less than this share.
constexpr double evaluators_apart = 1e-8;

}  // namespace

CostFloor::CostFloor(const Instance& instance)
    : CostFloor(instance, has_stock_items(instance.model) ? std::optional(StockFloor(instance))
                                                          : std::nullopt) {}

CostFloor::CostFloor(const Instance& instance, std::optional<StockFloor> of_items)
    : CycleCost(of_items ? of_items->plain_model() : instance.model),
      of_items_(std::move(of_items)),
      stock_costs_(stock_steps) {
  if (model_.objective == Objective::distance || of_items_) return;
  std::vector<double> demands;
  RouteSummary steadiest{.lead_time_variance = unlimited};
  for (const Retailer& retailer : instance.retailers) {
    demands.push_back(retailer.demand);
    RouteSummary alone;
    alone.add(model_, retailer);
    if (alone.lead_time_variance < steadiest.lead_time_variance) steadiest = alone;
  }
  std::ranges::sort(demands, std::greater());
  const double cap = model_.vehicle_capacity;
  credit_rate_ = std::max(0.0, model_.holding_cost - model_.shortage_cost * demands.back() / cap);
  steps_a_demand_ = stock_steps / std::min(model_.route_capacity, total_demand(instance));

  // The route of each step has the least demand, and as few and as steady retailers as can be.
  RouteSummary route;
  double carried = 0;
  for (std::size_t step = 1; step < stock_steps; ++step) {
    route.demand = static_cast<double>(step) / steps_a_demand_ * (1 - 1e-12);
    while (carried < route.demand && route.retailers < std::min(most_counted, demands.size())) {
      carried += demands[route.retailers++];
      route.lead_time_mean += steadiest.lead_time_mean;
      route.lead_time_variance += steadiest.lead_time_variance;
    }
    if (!is_capped(route.demand, 0) || !reorders_above_mean(route.demand)) continue;
    const double cost = price_route(model_, route).cost.total() * (1 - evaluators_apart);
    stock_costs_[step] =
        std::max(stock_costs_[step - 1], cost - cycle_cost(rate(0) * route.demand));
  }
}

}  // namespace clrip
