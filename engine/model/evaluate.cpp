#include "engine/model/evaluate.hpp"

#include <fmt/format.h>

#include "clrip/depot_rules.hpp"
#include "clrip/detail/limits.hpp"
#include "clrip/detail/route_limits.hpp"
#include "clrip/error.hpp"
#include "engine/model/field_checks.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/rationed_assignment.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/reference_terms.hpp"
#include "engine/model/roads.hpp"
#include "engine/model/side_rows.hpp"
#include "engine/support/order.hpp"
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
        do_vehicles_compete_(vehicles_compete(instance)),
        served_(instance.depots.size()) {
    if (has_terms(instance)) terms_.emplace(instance);
    evaluation_.terms.resize(instance.model.terms.size());
  }

  Audit run(const Solution& solution, std::span<const NamedVehicle> named) && {
    check_coverage(solution);
    std::vector<NamedVehicle> drivers(named.begin(), named.end());
    drivers.resize(solution.routes.size());
    if (do_vehicles_compete_) assign_the_rest(solution, drivers);
    for (std::size_t i = 0; i < solution.routes.size(); ++i)
      add_route(solution.routes[i], drivers[i]);
    const DepotSet used = used_depots();
    const DepotRules rules(instance_);
    evaluation_.open_depots = rules.open_for(used);
    evaluation_.cost.opening = rules.opening_cost(used);
    if (terms_) add_depot_terms(*terms_);
    check_rows(solution, drivers);
    std::ranges::move(rules.breaches(used), std::back_inserter(breaches_));
    return {std::move(evaluation_), std::move(breaches_), has_best_vehicles_};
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

  [[nodiscard]] PricedRoute price(const Route& route, const RouteSummary& summary,
                                  std::size_t type) const {
    PricedRoute priced = price_route(vehicles_[type], summary);
    priced.vehicle = type;
    if (terms_) terms_->add_to(priced, route);
    return priced;
  }

  [[nodiscard]] std::vector<std::string> breaches_with(const PricedRoute& priced,
                                                       const RouteSummary& summary) const {
    std::vector<std::string> found = breaches_of(vehicles_[priced.vehicle], summary);
    if (terms_) std::ranges::move(terms_->breaches_of(priced.terms), std::back_inserter(found));
    return found;
  }

  /// Nothing if that type may not drive the route.
  [[nodiscard]] std::optional<PricedRoute> price_if_allowed(const Route& route,
                                                            const RouteSummary& summary,
                                                            std::size_t type) const {
    if (summary.length == no_road || !breaches_of(vehicles_[type], summary).empty())
      return std::nullopt;
    PricedRoute priced = price(route, summary, type);
    if (terms_ && !terms_->breaches_of(priced.terms).empty()) return std::nullopt;
    return priced;
  }

  /// The first of the cheapest types that may drive the route, if any may.
  [[nodiscard]] std::optional<PricedRoute> price_with_cheapest(const Route& route,
                                                               const RouteSummary& summary) const {
    std::optional<PricedRoute> cheapest;
    for (std::size_t type = 0; type < vehicles_.size(); ++type) {
      std::optional<PricedRoute> priced = price_if_allowed(route, summary, type);
      if (priced && (!cheapest || priced->cost.total() < cheapest->cost.total()))
        cheapest = std::move(priced);
    }
    return cheapest;
  }

  /// Shares the vehicles that the plan does not name among the routes that have none.
  void assign_the_rest(const Solution& solution, std::vector<NamedVehicle>& drivers) {
    std::vector<std::size_t> rationed;
    std::vector<Ration> rations;
    for (const std::size_t term : terms_to_heed(instance_.model, Term::Scope::route)) {
      if (instance_.model.terms[term].max_total == unlimited) continue;
      rationed.push_back(term);
      rations.push_back({{}, checked_limit(instance_.model.terms[term].max_total)});
    }
    std::vector<std::size_t> free = vehicle_counts(instance_);
    std::vector<std::size_t> waiting;
    for (std::size_t i = 0; i < drivers.size(); ++i) {
      const Route& route = solution.routes[i];
      if (route.retailers.empty()) continue;
      const NamedVehicle type = drivers[i];
      if (!type) {
        waiting.push_back(i);
        continue;
      }
      free[*type] -= std::min<std::size_t>(free[*type], 1);
      if (rations.empty()) continue;
      const std::optional<PricedRoute> priced =
          price_if_allowed(route, summarise(instance_, route), *type);
      for (std::size_t j = 0; priced && j < rations.size(); ++j)
        rations[j].limit -= priced->terms[rationed[j]];
    }
    // Where not all choices can be tried, the one found must not depend on the routes' order.
    if (!rations.empty())
      sort_rising(waiting, [&](std::size_t i) { return solution.routes[i].retailers.front(); });
    std::vector<double> costs;
    for (const std::size_t i : waiting) {
      const RouteSummary summary = summarise(instance_, solution.routes[i]);
      for (std::size_t type = 0; type < vehicles_.size(); ++type) {
        const std::optional<PricedRoute> priced =
            price_if_allowed(solution.routes[i], summary, type);
        costs.push_back(priced ? priced->cost.total() : unlimited);
        for (std::size_t j = 0; j < rations.size(); ++j)
          rations[j].amounts.push_back(priced ? priced->terms[rationed[j]] : 0);
      }
    }
    const RationedAssignment assigned = assign_within(costs, free, rations);
    for (std::size_t i = 0; i < waiting.size(); ++i) drivers[waiting[i]] = assigned.types[i];
    has_best_vehicles_ = assigned.is_least;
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
      if (row.term && !row.is_on_each) sums[i] = evaluation_.terms[*row.term];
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
    priced.terms.resize(evaluation_.terms.size());
    if (route.retailers.empty()) return;
    RouteSummary summary = summarise(instance_, route);
    const bool lacks_road = summary.length == no_road;
    if (lacks_road) summary.length = length_on_roads(route);
    const std::optional<PricedRoute> cheapest =
        named ? std::nullopt : price_with_cheapest(route, summary);
    priced = cheapest ? *cheapest : price_anyway(route, summary, named);
    if (cheapest && do_vehicles_compete_ && !lacks_road)
      blame_route("has no vehicle: the counts leave none that can drive it");
    std::ranges::copy(route.retailers, std::back_inserter(served_[route.depot]));
    evaluation_.cost.transport += priced.cost.transport;
    evaluation_.cost.ordering += priced.cost.ordering;
    evaluation_.cost.holding += priced.cost.holding;
    evaluation_.cost.shortage += priced.cost.shortage;
    add_amounts(priced.terms, priced.cost.terms);
  }

  void add_amounts(const std::vector<double>& amounts, double cost) {
    for (std::size_t i = 0; i < amounts.size(); ++i) evaluation_.terms[i] += amounts[i];
    evaluation_.cost.terms += cost;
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
  PricedRoute price_anyway(const Route& route, const RouteSummary& summary, NamedVehicle named) {
    const std::vector<VehicleType>& fleet = instance_.model.fleet;
    PricedRoute chosen = price(route, summary, named.value_or(0));
    if (named || fleet.empty()) {
      for (const std::string& breach : breaches_with(chosen, summary))
        blame_route(fleet.empty()
                        ? breach
                        : fmt::format("with {} {}", in_quotes(fleet[chosen.vehicle].name), breach));
      return chosen;
    }
    const auto rank = [&](const PricedRoute& priced) {
      return std::pair(breaches_with(priced, summary).size(), priced.cost.total());
    };
    std::vector<std::string> causes;
    for (std::size_t type = 0; type < fleet.size(); ++type) {
      const PricedRoute priced = price(route, summary, type);
      causes.push_back(fmt::format("for {} it {}", in_quotes(fleet[type].name),
                                   join(breaches_with(priced, summary), ", and ")));
      if (rank(priced) < rank(chosen)) chosen = priced;
    }
    blame_route("fits no vehicle: " + join(causes, "; "));
    return chosen;
  }

  [[nodiscard]] DepotSet used_depots() const {
    DepotSet used;
    for (std::size_t i = 0; i < served_.size(); ++i) {
      if (!served_[i].empty()) used.push_back(i);
    }
    return used;
  }

  void add_depot_terms(const ReferenceTerms& terms) {
    for (const std::size_t depot : evaluation_.open_depots) {
      const std::vector<double>& amounts =
          evaluation_.depot_terms.emplace_back(terms.amounts_at(depot, served_[depot]));
      add_amounts(amounts, terms.cost_of(amounts));
      for (const std::string& breach : terms.breaches_of(amounts))
        breaches_.push_back("depot " + in_quotes(instance_.depots[depot].id) + ' ' + breach);
    }
  }

  const Instance& instance_;
  const Origins* origins_;
  std::span<const std::string> names_;
  std::vector<Model> vehicles_;
  bool do_vehicles_compete_;
  bool has_best_vehicles_ = true;
  std::optional<ReferenceTerms> terms_;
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

double cost_of_routes(const Evaluation& evaluation) {
  const CostParts& parts = evaluation.cost;
  double cost = parts.transport + parts.ordering + parts.holding + parts.shortage;
  for (const PricedRoute& route : evaluation.routes) cost += route.cost.terms;
  return cost;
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
