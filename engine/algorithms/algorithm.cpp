#include "engine/algorithms/algorithm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "clrip/depot_rules.hpp"
#include "clrip/pricer.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/roads.hpp"
#include "engine/model/side_rows.hpp"
#include "engine/model/start.hpp"
#include "engine/model/terms.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Something that an instance may have, and that not every algorithm heeds.
struct Feature {
  const char* words;
  bool Algorithm::*is_supported;
  bool (*is_in)(const Instance&);
};

/// The model's `max_routes` alone bars no algorithm, since many benchmark files state one that
/// any good plan keeps. `check_number_of_routes` holds the result to it.
bool has_counts_by_depot_or_type(const Instance& instance) {
  return std::ranges::any_of(count_rows(instance),
                             [](const SideRow& row) { return row.depot || row.vehicle; });
}

void check_number_of_routes(const Algorithm& algorithm, const Model& model,
                            const Solution& solution) {
  const std::size_t limit = model.max_routes.value_or(any_number);
  if (algorithm.supports_counts || solution.routes.size() <= limit) return;
  throw InfeasibleSolution(
      fmt::format("{} does not heed max_routes, and its plan has {} routes, above the limit of {}; "
                  "use lns or exact, or set max_routes to none",
                  algorithm.name, solution.routes.size(), limit));
}

constexpr std::array<Feature, 7> model_features = {{
    {"depot capacities", &Algorithm::supports_depot_capacities, has_depot_capacities},
    {"a fleet or max_route_length", &Algorithm::supports_fleets,
     [](const Instance& instance) { return FleetPricer::is_needed_for(instance.model); }},
    {"missing roads", &Algorithm::supports_fleets, has_missing_roads},
    {"forced depots or bounds on their number", &Algorithm::supports_depot_rules, has_depot_rules},
    {"counts of vehicles or a depot's max_routes", &Algorithm::supports_counts,
     has_counts_by_depot_or_type},
    {"terms", &Algorithm::supports_terms, has_terms},
    {"a term's max_each or max_total", &Algorithm::supports_term_limits, limits_terms},
}};

/// Whether a type of the fleet may drive one of the routes only because the check forgives
/// rounding. A heuristic forgives less, so it may have priced that route with a dearer type.
bool has_forgiven_vehicle(const Instance& instance, const Solution& solution) {
  if (instance.model.fleet.empty()) return false;
  const std::vector<Model> vehicles = vehicle_models(instance.model);
  for (const Route& route : solution.routes) {
    const RouteSummary summary = summarise(instance, route);
    for (const Model& vehicle : vehicles) {
      const bool is_above = summary.load > vehicle.route_capacity ||
                            summary.length_with_service(vehicle) > vehicle.max_route_length;
      if (is_above && breaches_of(vehicle, summary).empty()) return true;
    }
  }
  return false;
}

/// A search knows a route only by its figures. Most bad amounts show on a route to one retailer
/// too, and the reference evaluator then throws an error that names the sites.
void blame_a_lone_retailer(const Instance& instance) {
  Solution lone_routes;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i)
    lone_routes.routes.push_back({0, {i}});
  static_cast<void>(audit(instance, lone_routes));
}

/// A feasible start stays unless the search has found a cheaper plan, so that a tie moves nobody.
SearchResult search_or_keep_start(const Algorithm& algorithm, const Instance& instance,
                                  const Settings& settings, Random& random, const Stop& stop,
                                  Trace& trace) {
  constexpr double least_saving = 1e-10;
  std::optional<double> to_beat;
  if (settings.start()) to_beat = cost_in_use(instance, {settings.start()->solution});
  SearchResult result{.solution = {}, .cost = unlimited};
  try {
    if (!algorithm.is_exact && !suits_heuristics(instance)) throw SearchGaveUp();
    result = has_missing_roads(instance)
                 ? algorithm.search(with_long_ways_for_missing_roads(instance), settings, random,
                                    stop, trace)
                 : algorithm.search(instance, settings, random, stop, trace);
  } catch (const SearchGaveUp&) {
    if (!to_beat) throw;
  } catch (const BadAmount&) {
    blame_a_lone_retailer(instance);
    throw;
  }
  if (to_beat && result.cost >= *to_beat - least_saving * std::abs(*to_beat)) {
    result.solution = settings.start()->solution;
    result.cost = *to_beat;
  }
  return result;
}

}  // namespace

TimeLimit time_limit_in(const Settings& settings) {
  return TimeLimit::parse(to_text(settings.at("time_limit"))).value();
}

std::vector<SettingSpec> all_parameters(const Algorithm& algorithm) {
  std::vector<SettingSpec> all = algorithm.parameters;
  all.push_back({"time_limit",
                 SettingSpec::Type::time_limit,
                 {},
                 "when to return the best solution so far; wall time, unless it says cpu"});
  all.push_back(
      {.name = "threads",
       .type = SettingSpec::Type::integer,
       .fallback = std::int64_t{1},
       .help = "cores for one run; a study keeps them free, and lns and exact search on them",
       .min = 1,
       .max = 4096,
       .is_later_addition = true});
  return all;
}

SettingSpec start_parameter() {
  return {.name = "start",
          .type = SettingSpec::Type::plan,
          .help = "a plan to begin with; it is repaired where it does not fit the instance",
          .is_later_addition = true};
}

std::optional<std::string> conflict_in(const Algorithm& algorithm, const Settings& settings) {
  const std::optional<std::string> conflict =
      algorithm.find_conflict ? algorithm.find_conflict(settings) : std::nullopt;
  return conflict ? std::optional(algorithm.name + ": " + *conflict) : std::nullopt;
}

double expected_seconds(const Algorithm& algorithm, const Instance& instance,
                        const Settings& settings) {
  const double limit = time_limit_in(settings).seconds_for(instance.retailers.size());
  if (algorithm.effort) return std::min(algorithm.effort(instance, settings), limit);
  // An unknown search is taken to use all of its time, or else to take longer on larger instances.
  return limit == unlimited ? 0.01 * static_cast<double>(instance.retailers.size()) : limit;
}

std::vector<std::string> refusals(const Algorithm& algorithm) {
  std::vector<std::string> refused;
  for (const Feature& feature : model_features) {
    if (!(algorithm.*feature.is_supported)) refused.emplace_back(feature.words);
  }
  if (algorithm.needs_positions) refused.emplace_back("sites without coordinates");
  return refused;
}

std::optional<std::string> find_unsupported(const Algorithm& algorithm, const Instance& instance) {
  for (const Feature& feature : model_features) {
    if (!(algorithm.*feature.is_supported) && feature.is_in(instance))
      return fmt::format("{} does not support {}; lns and exact do", algorithm.name, feature.words);
  }
  if (algorithm.needs_positions && !instance.has_positions) {
    return algorithm.name +
           " needs the sites' coordinates beside the distances; lns and exact do not";
  }
  return std::nullopt;
}

Outcome run_algorithm(const Algorithm& algorithm, const Instance& instance,
                      const Settings& settings, std::uint64_t seed,
                      const std::atomic<bool>* interrupt, std::atomic<double>* latest_cost,
                      bool is_watched) {
  const TimeLimit limit = time_limit_in(settings);
  const double cpu_start = thread_cpu_seconds();
  const Stop stop(limit.seconds_for(instance.retailers.size()), interrupt, limit.is_cpu_time);
  SeriesRecorder series;
  Trace trace(stop, latest_cost, is_watched ? &series : nullptr);
  Random random(seed);
  SearchResult result = search_or_keep_start(algorithm, instance, settings, random, stop, trace);

  check_number_of_routes(algorithm, instance.model, result.solution);

  Outcome outcome;
  outcome.wall_seconds = stop.elapsed();
  outcome.cpu_seconds = thread_cpu_seconds() - cpu_start + result.crew_time.cpu_seconds;
  outcome.busy_seconds = outcome.wall_seconds + result.crew_time.busy_seconds;
  outcome.evaluation = price_solution(instance, result.solution);
  const double cost = outcome.evaluation.cost.total();
  const bool is_equal = std::abs(result.cost - cost) <= 1e-7 * (1 + std::abs(cost));
  if (!is_equal && (algorithm.is_exact || !(cost < result.cost) ||
                    !has_forgiven_vehicle(instance, result.solution))) {
    throw std::logic_error(
        fmt::format("{} priced its solution at {}, the reference evaluator at {}", algorithm.name,
                    result.cost, cost));
  }
  outcome.solution = std::move(result.solution);
  if (result.lower_bound) {
    outcome.lower_bound = result.optimal ? cost : std::min(cost, *result.lower_bound);
  }
  outcome.optimal = result.optimal;
  outcome.evaluations = result.evaluations;
  outcome.cache_hits = result.cache_hits;
  outcome.metrics = std::move(result.metrics);
  outcome.warnings = std::move(result.warnings);
  outcome.start = settings.start();
  if (outcome.start) {
    outcome.metrics["moved"] =
        static_cast<double>(Origins(instance, *outcome.start).moved_in(outcome.solution));
    if (const std::optional<double> before = cost_in_use(instance, *outcome.start))
      outcome.metrics["saving"] = *before - cost;
  }
  outcome.series = series.points();
  outcome.trace = trace.points();
  if (outcome.trace.empty()) outcome.trace.push_back({outcome.wall_seconds, result.evaluations, 0});
  outcome.trace.back().cost = cost;
  return outcome;
}

const Algorithm& find_algorithm(std::string_view name, const Location& where,
                                std::span<const Algorithm> known) {
  std::vector<std::string> names;
  for (const Algorithm& algorithm : known) {
    if (algorithm.name == lowercase(trim(name))) return algorithm;
    names.push_back(algorithm.name);
  }
  where.fail("unknown algorithm " + in_quotes(name) + suggestion(name, names));
}

}  // namespace clrip
