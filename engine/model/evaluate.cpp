#include <fmt/core.h>

#include "clrip/error.hpp"
#include "clrip/solution.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/limits.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/route_limits.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Throws InfeasibleSolution unless every route has a known depot and a stop, and every retailer is
/// visited exactly once.
void check_coverage(const Instance& instance, const Solution& solution) {
  std::vector<std::size_t> visits(instance.retailers.size());
  for (std::size_t i = 0; i < solution.routes.size(); ++i) {
    const Route& route = solution.routes[i];
    const auto refuse = [&](std::string_view cause) {
      throw InfeasibleSolution(fmt::format("route {} {}", i + 1, cause));
    };
    if (route.depot >= instance.depots.size()) refuse("starts at an unknown depot");
    if (route.retailers.empty()) refuse("has no retailers");
    for (const std::size_t stop : route.retailers) {
      if (stop >= visits.size()) refuse("visits an unknown retailer");
      ++visits[stop];
    }
  }
  for (std::size_t i = 0; i < visits.size(); ++i) {
    if (visits[i] == 1) continue;
    throw InfeasibleSolution(
        fmt::format("retailer {} is {}", in_quotes(instance.retailers[i].id),
                    visits[i] == 0 ? "not served" : fmt::format("served {} times", visits[i])));
  }
}

RouteSummary summarise(const Instance& instance, const Route& route) {
  RouteSummary summary;
  const std::size_t depot = instance.retailers.size() + route.depot;
  std::size_t previous = depot;
  for (const std::size_t stop : route.retailers) {
    summary.add(instance.model, instance.retailers[stop]);
    summary.length += reference_distance(instance, previous, stop);
    previous = stop;
  }
  summary.length += reference_distance(instance, previous, depot);
  return summary;
}

}  // namespace

Evaluation evaluate(const Instance& instance, const Solution& solution) {
  check_coverage(instance, solution);
  const Model& model = instance.model;
  Evaluation evaluation;
  std::vector<std::optional<double>> depot_loads(instance.depots.size());
  for (const Route& route : solution.routes) {
    const RouteSummary summary = summarise(instance, route);
    if (const auto breach = find_breach(model, summary))
      throw InfeasibleSolution(fmt::format("route {} {}", evaluation.routes.size() + 1, *breach));
    depot_loads[route.depot] = depot_loads[route.depot].value_or(0) + summary.demand;
    const CostParts& cost = evaluation.routes.emplace_back(price_route(model, summary)).cost;
    evaluation.cost.transport += cost.transport;
    evaluation.cost.ordering += cost.ordering;
    evaluation.cost.holding += cost.holding;
    evaluation.cost.shortage += cost.shortage;
  }
  for (std::size_t i = 0; i < depot_loads.size(); ++i) {
    if (!depot_loads[i]) continue;
    const Depot& depot = instance.depots[i];
    if (*depot_loads[i] > checked_limit(depot.capacity)) {
      throw InfeasibleSolution(fmt::format("depot {} serves {:.12g}, above its capacity of {}",
                                           in_quotes(depot.id), *depot_loads[i], depot.capacity));
    }
    evaluation.open_depots.push_back(i);
    evaluation.cost.opening += depot.opening_cost;
  }
  if (evaluation.cost.opening > checked_limit(model.budget)) {  // (2)
    throw InfeasibleSolution(
        fmt::format("the open depots cost {:.12g}, above the budget of {:.12g}",
                    evaluation.cost.opening, model.budget));
  }
  return evaluation;
}

}  // namespace clrip
