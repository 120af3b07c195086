#include "engine/model/evaluate.hpp"

#include <fmt/format.h>

#include "clrip/error.hpp"
#include "engine/model/depot_rules.hpp"
#include "engine/model/field_checks.hpp"
#include "engine/model/fleet.hpp"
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

/// Why no vehicle can drive the route, in words that follow "route 3".
std::string obstacles_to(const RouteSummary& route, const Model& model) {
  if (model.fleet.empty()) return find_breach(model, route).value();
  std::vector<std::string> causes;
  for (const Model& vehicle : vehicle_models(model)) {
    causes.push_back(fmt::format("for {} it {}", in_quotes(model.fleet[causes.size()].name),
                                 find_breach(vehicle, route).value()));
  }
  return "fits no vehicle: " + join(causes, "; ");
}

}  // namespace

Evaluation evaluate(const Instance& instance, const Solution& solution) {
  if (const auto flaw = find_bad_field(instance)) throw InputError(*flaw);
  return price_solution(instance, solution);
}

Evaluation price_solution(const Instance& instance, const Solution& solution) {
  check_coverage(instance, solution);
  const std::vector<Model> vehicles = vehicle_models(instance.model);
  Evaluation evaluation;
  std::vector<std::vector<std::size_t>> served(instance.depots.size());
  for (const Route& route : solution.routes) {
    const RouteSummary summary = summarise(instance, route);
    const std::optional<PricedRoute> priced = price_with_cheapest(vehicles, summary);
    if (!priced) {
      throw InfeasibleSolution(fmt::format("route {} {}", evaluation.routes.size() + 1,
                                           obstacles_to(summary, instance.model)));
    }
    std::ranges::copy(route.retailers, std::back_inserter(served[route.depot]));
    const CostParts& cost = evaluation.routes.emplace_back(*priced).cost;
    evaluation.cost.transport += cost.transport;
    evaluation.cost.ordering += cost.ordering;
    evaluation.cost.holding += cost.holding;
    evaluation.cost.shortage += cost.shortage;
  }
  DepotSet used;
  for (std::size_t i = 0; i < served.size(); ++i) {
    if (served[i].empty()) continue;
    const double load = checked_load(instance, std::move(served[i]));
    const Depot& depot = instance.depots[i];
    if (load > checked_limit(depot.capacity)) {
      throw InfeasibleSolution(fmt::format("depot {} serves {:.15g}, above its capacity of {}",
                                           in_quotes(depot.id), load, depot.capacity));
    }
    used.push_back(i);
  }
  const DepotRules rules(instance);
  if (const auto breach = rules.find_breach(used)) throw InfeasibleSolution(*breach);
  evaluation.open_depots = rules.open_for(used);
  evaluation.cost.opening = rules.opening_cost(used);
  return evaluation;
}

}  // namespace clrip
