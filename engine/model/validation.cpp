#include "engine/model/validation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"
#include "engine/model/limits.hpp"
#include "engine/model/route_limits.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// The readers check this too, but a user of the library can put any number in an instance.
bool is_amount(double value) {
  return value >= 0 && value < unlimited;
}

std::optional<std::string> find_model_flaw(const Model& model) {
  if (!(model.route_capacity > 0)) return "route_capacity must be above 0";
  for (const double cost :
       {model.dispatch_cost, model.distance_cost, model.order_cost, model.shortage_cost}) {
    if (!is_amount(cost)) return fmt::format("a cost of the model cannot be {}", cost);
  }
  if (model.objective != Objective::inventory) return std::nullopt;
  // A detour can then be shorter than the direct way, which the bounds of exact rule out.
  if (model.metric == Metric::euclidean_round)
    return "the metric euclidean_round needs the distance objective";
  if (!(model.vehicle_capacity > 0 && model.holding_cost > 0))
    return "vehicle_capacity and holding_cost must be above 0";
  const LeadTimeDemand& lead = model.lead_time_demand;
  if (lead.distribution == Distribution::uniform && lead.min > lead.max) {
    return fmt::format("lead_time_demand has min {} above max {}", lead.min, lead.max);
  }
  if (model.dispatch_cost + (model.order_cost_in_quantity ? model.order_cost : 0) <= 0) {
    return "equation (14) needs a fixed cost above 0: set dispatch_cost, or order_cost with "
           "order_cost_in_quantity";
  }
  return std::nullopt;
}

std::optional<std::string> find_distance_flaw(const Instance& instance) {
  const std::size_t nodes = node_count(instance);
  for (std::size_t node = 0; node < nodes; ++node) {
    const Point at = position_of(instance, node);
    const bool is_on_earth = std::abs(at.y) <= 90 && at.x >= -180 && at.x <= 360;
    if (instance.model.metric == Metric::great_circle ? is_on_earth : std::isfinite(at.x + at.y))
      continue;
    return fmt::format("{} is at x {} and y {}, which is no place under this metric",
                       in_quotes(id_of(instance, node)), at.x, at.y);
  }
  if (!instance.distances) {
    return instance.has_positions ? std::nullopt
                                  : std::optional("the sites have neither positions nor distances");
  }
  const std::vector<double>& matrix = *instance.distances;
  if (matrix.size() != nodes * nodes) return fmt::format("the distances must be {0} by {0}", nodes);
  for (std::size_t from = 0; from < nodes; ++from) {
    for (std::size_t to = 0; to < nodes; ++to) {
      const double way = matrix[from * nodes + to];
      if (from == to ? way == 0 : is_amount(way)) continue;
      return fmt::format("the distance from {} to {} cannot be {}",
                         in_quotes(id_of(instance, from)), in_quotes(id_of(instance, to)), way);
    }
  }
  return std::nullopt;
}

std::optional<std::string> find_demand_flaw(const Instance& instance) {
  const Model& model = instance.model;
  double largest_depot = 0;
  double affordable_capacity = 0;
  for (const Depot& depot : instance.depots) {
    if (!is_amount(depot.opening_cost))
      return fmt::format("the opening cost of depot {} cannot be {}", in_quotes(depot.id),
                         depot.opening_cost);
    if (depot.opening_cost > working_limit(model.budget)) continue;
    largest_depot = std::max(largest_depot, depot.capacity);
    affordable_capacity += depot.capacity;
  }
  for (const Retailer& retailer : instance.retailers) {
    const auto flaw = [&](const std::string& cause) {
      return fmt::format("the demand of retailer {}, {}, {}", in_quotes(retailer.id),
                         retailer.demand, cause);
    };
    if (!(retailer.demand >= 0)) return flaw("must not be below 0");
    if (retailer.demand == 0 && model.objective == Objective::inventory) {
      return flaw("must be above 0; leave the retailer out");
    }
    if (!RouteLimits(model).can_carry(retailer.demand)) {
      return "no feasible solution: " +
             flaw(fmt::format("is above the route capacity of {}", model.route_capacity));
    }
    if (retailer.demand > working_limit(largest_depot)) {
      return "no feasible solution: " + flaw("is above the capacity of every affordable depot");
    }
  }
  if (total_demand(instance) > working_limit(affordable_capacity)) {
    return fmt::format(
        "no feasible solution: the total demand, {}, is above the capacity of the affordable "
        "depots, {}",
        total_demand(instance), affordable_capacity);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_flaw(const Instance& instance) {
  if (instance.depots.empty() || instance.retailers.empty()) {
    return "an instance needs at least one depot and one retailer";
  }
  if (instance.depots.size() > max_depots || instance.retailers.size() > max_retailers) {
    return fmt::format("past the limit of {} depots and {} retailers", max_depots, max_retailers);
  }
  if (auto flaw = find_model_flaw(instance.model)) return flaw;
  if (auto flaw = find_distance_flaw(instance)) return flaw;
  const Depot& cheapest = *std::ranges::min_element(instance.depots, {}, &Depot::opening_cost);
  if (cheapest.opening_cost > working_limit(instance.model.budget)) {
    return fmt::format(
        "no feasible solution: the budget, {:.10g}, is below the opening cost of the cheapest "
        "depot, {} at {}",
        instance.model.budget, in_quotes(cheapest.id), cheapest.opening_cost);
  }
  return find_demand_flaw(instance);
}

bool has_depot_capacities(const Instance& instance) {
  const double demand = total_demand(instance);
  return std::ranges::any_of(instance.depots,
                             [&](const Depot& depot) { return depot.capacity < demand; });
}

double total_demand(const Instance& instance) {
  double total = 0;
  for (const Retailer& retailer : instance.retailers) total += retailer.demand;
  return total;
}

}  // namespace clrip
