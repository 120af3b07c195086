#include "engine/algorithms/exact/exact.hpp"

#include "engine/algorithms/exact/branch_and_price.hpp"
#include "engine/algorithms/exact/plan_finder.hpp"
#include "engine/model/cost_ceiling.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/term_names.hpp"

namespace clrip {
namespace {

SearchResult search_exactly(const Instance& instance, const Settings& settings, Random& random,
                            const Stop& limit, Trace& trace) {
  Stop stop = limit;
  exact::PlanFinder finder(instance, settings, random, stop);
  SearchResult start = finder.first_plan(trace);
  const exact::Helper helper = std::bind_front(&exact::PlanFinder::another_plan, &finder);
  const Instance searched = exact::with_finite_vehicles(instance);
  const auto improve_on = [&](SearchResult best, const Instance& problem, Trace& its_trace) {
    return exact::branch_and_price(problem, std::move(best), helper, settings.count("threads"),
                                   stop, its_trace);
  };
  // Without a solution the search still needs a cost to beat. A likely one suits it better, but
  // only one that is above every solution can prove that there is none.
  const auto find_any = [&](SearchResult none, const Instance& problem, Trace& its_trace) {
    none.cost = likely_ceiling(problem);
    SearchResult found = improve_on(std::move(none), problem, its_trace);
    if (found.solution.routes.empty() && found.optimal) {
      found.cost = sure_ceiling(problem);
      found = improve_on(std::move(found), problem, its_trace);
    }
    if (found.solution.routes.empty() && found.optimal) throw NoSolutionExists();
    if (found.solution.routes.empty()) throw SearchGaveUp();
    return found;
  };
  // No ceiling is known for a formula. Whether there is a solution does not depend on the prices.
  if (start.solution.routes.empty() && !searched.model.terms.empty()) {
    Instance unpriced = searched;
    for (Term& term : unpriced.model.terms) term.price = 0;
    Trace unused(stop);
    start.solution = find_any(start, unpriced, unused).solution;
    start.cost = price_solution(searched, start.solution).cost.total();
  }
  SearchResult result = start.solution.routes.empty()
                            ? find_any(std::move(start), searched, trace)
                            : improve_on(std::move(start), searched, trace);
  result.crew_time += finder.later_time();
  return result;
}

}  // namespace

Instance exact::with_finite_vehicles(Instance instance) {
  // By (14), no Q comes near this while every number is within `largest_amount`.
  static constexpr double never_full = 1e80;
  const auto finite = [&](double capacity) {
    return instance.model.objective == Objective::distance ? Model().vehicle_capacity
                                                           : std::min(capacity, never_full);
  };
  pin_vehicle_keys(instance.model);
  instance.model.vehicle_capacity = finite(instance.model.vehicle_capacity);
  for (VehicleType& type : instance.model.fleet)
    type.vehicle_capacity = finite(type.vehicle_capacity.value_or(instance.model.vehicle_capacity));
  return instance;
}

Algorithm exact_algorithm() {
  return {.name = "exact",
          .revision = 7,
          .summary = "Branch-and-price: the proven optimum, or at a time limit a lower bound.",
          .parameters = {{"start_effort", SettingSpec::Type::real, 150.0,
                          "lns iterations for each retailer, to find a first solution", 0, 1e9},
                         start_parameter()},
          .supports_depot_capacities = true,
          .supports_fleets = true,
          .supports_depot_rules = true,
          .is_exact = true,
          .search = search_exactly,
          .effort =
              [](const Instance& instance, const Settings& /*settings*/) {
                const auto retailers = static_cast<double>(instance.retailers.size());
                return 1e-3 * retailers + 3e-8 * retailers * retailers * retailers *
                                              static_cast<double>(instance.depots.size());
              },
          .supports_counts = true,
          .supports_terms = true,
          .supports_term_limits = true};
}

}  // namespace clrip
