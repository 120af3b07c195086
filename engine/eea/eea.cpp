#include "engine/eea/eea.hpp"

#include "engine/eea/evolution.hpp"
#include "engine/hm/construction.hpp"

namespace clrip {
namespace {

using Type = SettingSpec::Type;

std::vector<SettingSpec> eea_parameters() {
  const eea::Parameters paper;
  const auto whole = [](std::size_t value) { return Value(static_cast<std::int64_t>(value)); };
  return {
      {"heuristic_rate", Type::real, paper.heuristic_rate,
       "share of the first population that the heuristic builds", 0, 1},
      {"crossover_rate", Type::real, paper.crossover_rate, "Pc: chance that a pair is crossed", 0,
       1},
      {"mutation_rate", Type::real, paper.mutation_rate, "Pm: chance that a child is mutated", 0,
       1},
      {"neighborhood", Type::integer, whole(paper.neighborhood),
       "w: side of a neighbourhood; odd, and at most grid", 3, 49},
      {"grid", Type::integer, whole(paper.grid), "side of the three population grids", 3, 50},
      {"steps_per_generation", Type::integer, whole(paper.steps_per_generation),
       "neighbourhoods visited in a generation", 1, 1e6},
      {"generations", Type::integer, whole(paper.generations), "generations to run"},
      {"decoder",
       Type::choice,
       "greedy",
       "how a depot's sequence is cut into routes",
       0,
       0,
       {"greedy", "optimal_split"}},
      {"cache", Type::boolean, paper.cache,
       "reuse the costs of repeated pairs and depot sequences; changes no result"},
  };
}

eea::Parameters parameters_from(const Settings& settings) {
  return {.heuristic_rate = settings.real("heuristic_rate"),
          .crossover_rate = settings.real("crossover_rate"),
          .mutation_rate = settings.real("mutation_rate"),
          .neighborhood = settings.count("neighborhood"),
          .grid = settings.count("grid"),
          .steps_per_generation = settings.count("steps_per_generation"),
          .generations = settings.count("generations"),
          .optimal_split = settings.choice("decoder") == "optimal_split",
          .cache = settings.flag("cache")};
}

SearchResult search_by_eea(const Instance& instance, const Settings& settings, Random& random,
                           const Stop& stop, Trace& trace) {
  const eea::Parameters parameters = parameters_from(settings);
  eea::Evolution evolution(instance, parameters, random, stop, trace);
  for (std::size_t generation = 0; generation < parameters.generations; ++generation) {  // Step 10
    if (!evolution.run_generation()) break;
  }
  return evolution.best();
}

double effort(const Instance& instance, const Settings& settings) {
  const eea::Parameters p = parameters_from(settings);
  const auto real = [](std::size_t value) { return static_cast<double>(value); };
  const double new_genomes = p.cache ? 0.05 * p.crossover_rate + 0.4 * p.mutation_rate : 1;
  const double evaluation = real(instance.retailers.size()) * (p.optimal_split ? 3e-8 : 2.5e-9);
  const double step =
      5.5 * real(p.neighborhood * p.neighborhood) * (1.5e-8 + new_genomes * evaluation);
  return real(p.grid * p.grid) * p.heuristic_rate * construction_effort(instance) +
         real(p.generations) * real(p.steps_per_generation) * step;
}

std::optional<std::string> find_conflict(const Settings& settings) {
  const eea::Parameters parameters = parameters_from(settings);
  if (parameters.neighborhood % 2 == 0) return "neighborhood must be odd, to have a centre";
  if (parameters.neighborhood > parameters.grid) return "neighborhood must not exceed grid";
  return std::nullopt;
}

}  // namespace

Algorithm eea_algorithm() {
  return {.name = "eea",
          .summary = "The paper's endosymbiotic evolutionary algorithm.",
          .parameters = eea_parameters(),
          .needs_positions = true,
          .search = search_by_eea,
          .effort = effort,
          .find_conflict = find_conflict};
}

}  // namespace clrip
