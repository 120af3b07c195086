#include "engine/algorithms/exact/exact.hpp"

#include "engine/algorithms/exact/branch_and_price.hpp"
#include "engine/algorithms/lns/race.hpp"
#include "engine/model/cost_ceiling.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/start.hpp"
#include "engine/model/validation.hpp"

namespace clrip {
namespace {

/// A hard instance gets a thorough run of lns, with so many times the iterations of the first, and
/// at most this share of the time limit. An instance is hard if it is large, or once the search has
/// explored so many paths for each of those iterations.
constexpr double thorough_effort = 30;
constexpr double thorough_share = 0.25;
constexpr std::size_t large_from = 300;
constexpr double paths_an_iteration = 2;
/// A search that has no proof after this share of its time limit gives lns the whole thorough
/// share. Before a step that may take all the time left, it does so from the second share on.
constexpr double patient_share = 0.15;
constexpr double patient_share_before_long_step = 0.05;

/// The first run of a small instance may take this share.
constexpr double quick_share = 0.5;

bool fits_share(double iterations, double share, const Instance& instance,
                const Settings& settings) {
  return lns::rough_seconds_an_iteration * iterations <=
         share * time_limit_in(settings).seconds_for(instance.retailers.size());
}

/// Runs lns for so many iterations, or by the clock where they would not fit its share of the time.
/// Where lns finds no solution, the result has no routes.
SearchResult run_lns(const Instance& instance, const Settings& settings, double iterations,
                     double share, Random& random, Stop& stop, Trace& trace) {
  if (!suits_heuristics(instance)) return {};

  lns::Parameters parameters{.threads = settings.count("threads"), .start = settings.start().get()};
  if (fits_share(iterations, share, instance, settings))
    parameters.iterations = std::max(iterations, 1.0);
  try {
    SearchResult result = lns::race(instance, parameters, random,
                                    stop.from_now(std::min(share, 1 - stop.share_used())), trace);
    stop.count_cpu_seconds(result.crew_time.cpu_seconds);
    result.cost = price_solution(instance, result.solution).cost.total();
    return result;
  } catch (const SearchGaveUp&) {
    return {};
  }
}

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
  CrewTime later_time;
  const double quick =
      settings.real("start_effort") * static_cast<double>(instance.retailers.size());
  const double thorough = thorough_effort * quick;
  bool was_thorough = instance.retailers.size() > large_from || quick == 0;
  SearchResult start = run_lns(instance, settings, was_thorough ? thorough : quick,
                               was_thorough ? thorough_share : quick_share, random, stop, trace);
  // A start may keep to the limits only by the rounding that lns does not forgive.
  if (start.solution.routes.empty() && settings.start()) {
    if (const std::optional<double> cost = cost_in_use(instance, {settings.start()->solution}))
      start = {settings.start()->solution, *cost};
  }
  bool had_its_share =
      quick == 0 || (was_thorough && !fits_share(thorough, thorough_share, instance, settings));
  const exact::Helper helper = [&](std::uint64_t paths,
                                   bool is_last_chance) -> std::optional<Solution> {
    const bool is_slow =
        !had_its_share &&
        stop.share_used() >= (is_last_chance ? patient_share_before_long_step : patient_share);
    if (!is_slow && (was_thorough || static_cast<double>(paths) < paths_an_iteration * thorough))
      return std::nullopt;
    double iterations = thorough;
    if (is_slow) iterations = unlimited;
    was_thorough = true;
    had_its_share = had_its_share || !fits_share(iterations, thorough_share, instance, settings);
    Trace unused(stop);
    SearchResult found =
        run_lns(instance, settings, iterations, thorough_share, random, stop, unused);
    later_time += found.crew_time;
    return std::move(found.solution);
  };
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
  result.crew_time += later_time;
  return result;
}

}  // namespace

Algorithm exact_algorithm() {
  return {.name = "exact",
          .revision = 5,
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
