#include "engine/algorithms/exact/exact.hpp"

#include "engine/algorithms/exact/branch_and_price.hpp"
#include "engine/algorithms/exact/plan_finder.hpp"
#include "engine/model/cost_ceiling.hpp"

namespace clrip {
namespace {

/// The bounds divide by the vehicle's capacity, even where it has no effect. So this copy has a
/// finite one above 0, and the same costs.
Instance with_finite_vehicles(Instance instance) {
  // By (14), no Q comes near this while every number is within `largest_amount`.
  static constexpr double never_full = 1e80;
  const auto finite = [&](double capacity) {
    return instance.model.objective == Objective::distance ? Model().vehicle_capacity
                                                           : std::min(capacity, never_full);
  };
  instance.model.vehicle_capacity = finite(instance.model.vehicle_capacity);
  for (VehicleType& type : instance.model.fleet)
    type.vehicle_capacity = finite(type.vehicle_capacity.value_or(instance.model.vehicle_capacity));
  return instance;
}

SearchResult search_exactly(const Instance& instance, const Settings& settings, Random& random,
                            const Stop& limit, Trace& trace) {
  Stop stop = limit;
  exact::PlanFinder finder(instance, settings, random, stop);
  SearchResult start = finder.first_plan(trace);
  const exact::Helper helper = std::bind_front(&exact::PlanFinder::another_plan, &finder);
  const Instance searched = with_finite_vehicles(instance);
  const auto improve_on = [&](SearchResult best) {
    return exact::branch_and_price(searched, std::move(best), helper, settings.count("threads"),
                                   stop, trace);
  };
  // Without a solution the search still needs a cost to beat. A likely one suits it better, but
  // only one that is above every solution can prove that there is none.
  if (start.solution.routes.empty()) start.cost = likely_ceiling(searched);
  SearchResult result = improve_on(std::move(start));
  if (result.solution.routes.empty() && result.optimal) {
    result.cost = sure_ceiling(searched);
    result = improve_on(std::move(result));
  }
  if (result.solution.routes.empty() && result.optimal) throw NoSolutionExists();
  if (result.solution.routes.empty()) throw SearchGaveUp();
  result.crew_time += finder.later_time();
  return result;
}

}  // namespace

Algorithm exact_algorithm() {
  return {.name = "exact",
          .revision = 6,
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
          .supports_counts = true};
}

}  // namespace clrip
