#include "engine/algorithms/lns/lns.hpp"

#include "engine/algorithms/algorithm.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/race.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Type = SettingSpec::Type;

std::vector<SettingSpec> lns_parameters() {
  const lns::Parameters defaults;
  return {
      {"iterations",
       Type::integer,
       {},
       "ruin-and-recreate steps; if not set, as many as time_limit allows, or 50,000 plus 1,000 a "
       "retailer",
       1},
      {"removed", Type::real, defaults.removed, "retailers that a step removes, on average", 1,
       100},
      {"start_temperature", Type::positive_real, defaults.start_temperature,
       "where a cooling starts, in units of the cost of a short detour", 0, 1000},
      {"end_temperature", Type::positive_real, defaults.end_temperature,
       "where it ends; at most start_temperature", 0, 1000},
      {"scouting", Type::real, defaults.scouting, "share of the effort spent trying sets of depots",
       0, 0.6},
      {"recombine", Type::boolean, defaults.recombine,
       "combine the solutions found, by breeding and by set partitioning"},
      start_parameter(),
      {.name = "max_moved",
       .type = Type::integer,
       .help = "the most retailers that may have another depot than in the start",
       .is_later_addition = true}};
}

double iterations_for(const Instance& instance, const Settings& settings) {
  if (settings.is_set("iterations")) return static_cast<double>(settings.count("iterations"));
  if (settings.is_set("time_limit")) return unlimited;
  return lns::default_iterations +
         lns::default_iterations_a_retailer * static_cast<double>(instance.retailers.size());
}

std::optional<std::string> conflict_in_lns(const Settings& settings) {
  if (settings.is_set("max_moved") && !settings.is_set("start"))
    return "max_moved needs a start, from which the moves are counted";
  if (settings.real("end_temperature") <= settings.real("start_temperature")) return std::nullopt;
  return "end_temperature " + to_text(settings.at("end_temperature")) +
         " is above start_temperature " + to_text(settings.at("start_temperature")) +
         ", so the search would heat up and not cool";
}

SearchResult search_by_lns(const Instance& instance, const Settings& settings, Random& random,
                           const Stop& stop, Trace& trace) {
  const lns::Parameters parameters{
      .iterations = iterations_for(instance, settings),
      .removed = settings.real("removed"),
      .start_temperature = settings.real("start_temperature"),
      .end_temperature = settings.real("end_temperature"),
      .scouting = settings.real("scouting"),
      .recombine = settings.flag("recombine"),
      .threads = settings.count("threads"),
      .start = settings.start().get(),
      .max_moved = settings.is_set("max_moved") ? settings.count("max_moved") : any_number};
  SearchResult result = lns::race(instance, parameters, random, stop, trace);

  const std::size_t retailers = instance.retailers.size();
  const double enough =
      std::min(parameters.iterations, lns::least_settling_effort * static_cast<double>(retailers));
  if (settings.is_set("time_limit") && !stop.is_interrupted() &&
      static_cast<double>(result.evaluations) < enough) {
    result.warnings.push_back("lns had time for only " + counted(result.evaluations, "iteration") +
                              " on " + counted(retailers, "retailer") +
                              ". A longer time limit is likely to give a cheaper plan.");
  }
  return result;
}

}  // namespace

Algorithm lns_algorithm() {
  return {.name = "lns",
          .revision = 7,
          .summary = "Ruin-and-recreate with annealing, in a race between sets of depots.",
          .parameters = lns_parameters(),
          .supports_depot_capacities = true,
          .supports_fleets = true,
          .supports_depot_rules = true,
          .search = search_by_lns,
          .effort =
              [](const Instance& instance, const Settings& settings) {
                return lns::rough_seconds_an_iteration * iterations_for(instance, settings);
              },
          .find_conflict = conflict_in_lns,
          .supports_counts = true,
          .supports_terms = true,
          .supports_term_limits = true};
}

}  // namespace clrip
