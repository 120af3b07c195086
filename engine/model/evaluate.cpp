#include "engine/model/evaluate.hpp"

#include <fmt/format.h>

#include "clrip/depot_rules.hpp"
#include "clrip/detail/limits.hpp"
#include "clrip/detail/route_limits.hpp"
#include "clrip/error.hpp"
#include "engine/model/field_checks.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/roads.hpp"
#include "engine/model/side_rows.hpp"
#include "engine/model/vehicle_assignment.hpp"
#include "engine/support/text.hpp"

namespace clrip {

void check_indices(const Instance& instance, const Solution& solution) {
  for (std::size_t i = 0; i < solution.routes.size(); ++i) {
    const Route& route = solution.routes[i];
    if (route.depot >= instance.depots.size())
      throw InfeasibleSolution(fmt::format("route {} starts at an unknown depot", i + 1));
    for (const std::size_t stop : route.retailers) {
      if (stop >= instance.retailers.size())
        throw InfeasibleSolution(fmt::format("route {} visits an unknown retailer", i + 1));
    }
  }
}

namespace {

class Auditor {
 public:
  Auditor(const Instance& instance, std::span<const std::string> names, const Origins* origins)
      : instance_(instance),
        origins_(origins),
        names_(names),
        vehicles_(vehicle_models(instance.model)),
        is_counted_(counts_vehicles(instance)),
        served_(instance.depots.size()) {}

  Audit run(const Solution& solution, std::span<const NamedVehicle> named) && {
    check_coverage(solution);
    std::vector<NamedVehicle> drivers(named.begin(), named.end());
    drivers.resize(solution.routes.size());
    if (is_counted_) assign_the_rest(solution, drivers);
    for (std::size_t i = 0; i < solution.routes.size(); ++i)
      add_route(solution.routes[i], drivers[i]);
    check_rows(solution, drivers);
    add_depots();
    return {std::move(evaluation_), std::move(breaches_)};
  }

 private:
  [[nodiscard]] std::string route_name(std::size_t index) const {
    return "route " + (index < names_.size() ? names_[index] : std::to_string(index + 1));
  }

  void check_coverage(const Solution& solution) {
    std::vector<std::size_t> visits(instance_.retailers.size());
    for (std::size_t i = 0; i < solution.routes.size(); ++i) {
      if (solution.routes[i].retailers.empty())
        breaches_.push_back(route_name(i) + " has no retailers");
      for (const std::size_t stop : solution.routes[i].retailers) ++visits[stop];
    }
    for (std::size_t i = 0; i < visits.size(); ++i) {
      if (visits[i] == 1) continue;
      breaches_.push_back(
          fmt::format("retailer {} is {}", in_quotes(instance_.retailers[i].id),
                      visits[i] == 0 ? "not served" : fmt::format("served {} times", visits[i])));
    }
  }

  /// Shares the vehicles that the plan does not name among the routes that have none.
  void assign_the_rest(const Solution& solution, std::vector<NamedVehicle>& drivers) const {
    std::vector<std::size_t> free = vehicle_counts(instance_);
    std::vector<std::size_t> waiting;
    std::vector<double> costs;
    for (std::size_t i = 0; i < drivers.size(); ++i) {
      if (solution.routes[i].retailers.empty()) continue;
      if (const NamedVehicle type = drivers[i]) {
        free[*type] -= std::min<std::size_t>(free[*type], 1);
        continue;
      }
      waiting.push_back(i);
      const RouteSummary summary = summarise(instance_, solution.routes[i]);
      for (const Model& vehicle : vehicles_) {
        const bool may_drive = summary.length != no_road && breaches_of(vehicle, summary).empty();
        costs.push_back(may_drive ? price_route(vehicle, summary).cost.total() : unlimited);
      }
    }
    const std::vector<NamedVehicle> assigned = assign_vehicles(costs, free);
    for (std::size_t i = 0; i < waiting.size(); ++i) drivers[waiting[i]] = assigned[i];
  }

  void check_rows(const Solution& solution, std::span<const NamedVehicle> drivers) {
    const SideRows rows(instance_, origins_);
    std::vector<double> sums(rows.size());
    for (std::size_t i = 0; i < drivers.size(); ++i) {
      if (solution.routes[i].retailers.empty()) continue;
      rows.for_each_use(rows.use_of(solution.routes[i], drivers[i].value_or(any_number)),
                        [&](std::size_t row, double amount) { sums[row] += amount; });
    }
    // Whether a depot's load fits must not depend on the order of the stops.
    for (std::size_t depot = 0; depot < served_.size(); ++depot)
      sums[depot] = checked_load(instance_, served_[depot]);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const SideRow& row = rows[i];
      if (sums[i] <= checked_limit(row.limit)) continue;
      const RowWords words = words_for(row, instance_);
      const std::string sum = row.is_whole()
                                  ? counted(static_cast<std::size_t>(sums[i]), words.unit)
                                  : fmt::format("{:.15g}", sums[i]);
      breaches_.push_back(fmt::format("{} {}, above {} {} of {} by {:.6g}", words.user, sum,
                                      row.is_whole() ? "the" : "its", words.key, row.limit,
                                      sums[i] - row.limit));
    }
  }

  void add_route(const Route& route, NamedVehicle named) {
    PricedRoute& priced = evaluation_.routes.emplace_back();
    if (route.retailers.empty()) return;
    RouteSummary summary = summarise(instance_, route);
    const bool lacks_road = summary.length == no_road;
    if (lacks_road) summary.length = length_on_roads(route);
    const std::optional<PricedRoute> cheapest =
        named ? std::nullopt : price_with_cheapest(vehicles_, summary);
    priced = cheapest ? *cheapest : price_anyway(summary, named);
    if (cheapest && is_counted_ && !lacks_road)
      blame_route("has no vehicle: the counts leave none that can drive it");
    std::ranges::copy(route.retailers, std::back_inserter(served_[route.depot]));
    evaluation_.cost.transport += priced.cost.transport;
    evaluation_.cost.ordering += priced.cost.ordering;
    evaluation_.cost.holding += priced.cost.holding;
    evaluation_.cost.shortage += priced.cost.shortage;
  }

  void blame_route(const std::string& words) {
    breaches_.push_back(route_name(evaluation_.routes.size() - 1) + ' ' + words);
  }

  /// Each leg without a road is a breach, and adds nothing to the length.
  double length_on_roads(const Route& route) {
    double length = 0;
    for (const auto& [from, to] : legs_of(instance_, route)) {
      const double way = reference_distance(instance_, from, to);
      length += way == no_road ? 0 : way;
      if (way == no_road) {
        blame_route(fmt::format("goes from {} to {}, where there is no road",
                                in_quotes(id_of(instance_, from)),
                                in_quotes(id_of(instance_, to))));
      }
    }
    return length;
  }

  /// With the named vehicle, or else with one of those that may not drive the route.
  PricedRoute price_anyway(const RouteSummary& summary, NamedVehicle named) {
    const std::vector<VehicleType>& fleet = instance_.model.fleet;
    const auto rank = [&](std::size_t type) {
      return std::pair(breaches_of(vehicles_[type], summary).size(),
                       price_route(vehicles_[type], summary).cost.total());
    };
    std::size_t chosen = named.value_or(0);
    if (named || fleet.empty()) {
      for (const std::string& breach : breaches_of(vehicles_[chosen], summary))
        blame_route(fleet.empty()
                        ? breach
                        : fmt::format("with {} {}", in_quotes(fleet[chosen].name), breach));
    } else {
      std::vector<std::string> causes;
      for (std::size_t type = 0; type < fleet.size(); ++type) {
        causes.push_back(fmt::format("for {} it {}", in_quotes(fleet[type].name),
                                     join(breaches_of(vehicles_[type], summary), ", and ")));
        if (rank(type) < rank(chosen)) chosen = type;
      }
      blame_route("fits no vehicle: " + join(causes, "; "));
    }
    PricedRoute priced = price_route(vehicles_[chosen], summary);
    priced.vehicle = chosen;
    return priced;
  }

  void add_depots() {
    DepotSet used;
    for (std::size_t i = 0; i < served_.size(); ++i) {
      if (!served_[i].empty()) used.push_back(i);
    }
    const DepotRules rules(instance_);
    std::ranges::move(rules.breaches(used), std::back_inserter(breaches_));
    evaluation_.open_depots = rules.open_for(used);
    evaluation_.cost.opening = rules.opening_cost(used);
  }

  const Instance& instance_;
  const Origins* origins_;
  std::span<const std::string> names_;
  std::vector<Model> vehicles_;
  bool is_counted_;
  std::vector<std::vector<std::size_t>> served_;  ///< By each depot.
  Evaluation evaluation_;
  std::vector<std::string> breaches_;
};

}  // namespace

Audit audit(const Instance& instance, const Solution& solution,
            std::span<const NamedVehicle> vehicles, std::span<const std::string> names,
            const Origins* origins) {
  check_indices(instance, solution);
  return Auditor(instance, names, origins).run(solution, vehicles);
}

Evaluation evaluate(const Instance& instance, const Solution& solution) {
  if (const auto flaw = find_bad_field(instance)) throw InputError(*flaw);
  return price_solution(instance, solution);
}

Evaluation price_solution(const Instance& instance, const Solution& solution) {
  Audit found = audit(instance, solution);
  if (!found.breaches.empty()) throw InfeasibleSolution(found.breaches.front());
  return std::move(found.evaluation);
}

}  // namespace clrip
