#include "engine/algorithms/eea/eea.hpp"

#include <algorithm>
#include <memory>

#include "engine/algorithms/eea/evolution.hpp"
#include "engine/algorithms/hm/construction.hpp"

namespace clrip {
namespace {

using Type = SettingSpec::Type;
using eea::Populations;

Value whole(std::size_t value) {
  return static_cast<std::int64_t>(value);
}

/// A generation is a different amount of work in each algorithm. These defaults all ask for about
/// ten million costs, as the paper's 10,000 generations of EEA do.
std::size_t default_generations(Populations populations) {
  if (populations == Populations::halves) return 28'000;
  return populations == Populations::wholes ? 100'000 : eea::Parameters().generations;
}

std::vector<SettingSpec> population_parameters(Populations populations) {
  const eea::Parameters paper;
  if (populations == Populations::wholes) {
    return {{"population", Type::integer, whole(paper.population), "whole solutions", 3, 2500}};
  }
  return {{"neighborhood", Type::integer, whole(paper.neighborhood),
           "w: side of a neighbourhood; odd, and at most grid", 3, 49},
          {"grid", Type::integer, whole(paper.grid), "side of the population lattices", 3, 50},
          {"steps_per_generation", Type::integer, whole(paper.steps_per_generation),
           "neighbourhoods visited in a generation", 1, 1e6}};
}

std::vector<SettingSpec> evolution_parameters(Populations populations,
                                              const eea::OperatorList& operators) {
  const eea::Parameters paper;
  std::vector<SettingSpec> all = {{"heuristic_rate", Type::real, paper.heuristic_rate,
                                   "share of the first population that the heuristic builds", 0, 1},
                                  {"crossover_rate", Type::real, paper.crossover_rate,
                                   "Pc: chance that a pair is crossed", 0, 1},
                                  {"mutation_rate", Type::real, paper.mutation_rate,
                                   "Pm: chance that a child is mutated", 0, 1}};
  std::ranges::move(population_parameters(populations), std::back_inserter(all));
  all.push_back({"generations", Type::integer, whole(default_generations(populations)),
                 "generations to run"});
  all.push_back({.name = "max_evaluations",
                 .type = Type::integer,
                 .help = "stop once this many costs have been asked for, cached ones included",
                 .min = 1,
                 .is_later_addition = true});
  all.push_back({"cache", Type::boolean, paper.cache,
                 "reuse the costs of repeated pairs and depot sequences; changes no result"});
  std::ranges::move(operators.parameters(), std::back_inserter(all));
  const auto place_of = [&](const char* name) {
    return std::ranges::find(all, name, &SettingSpec::name);
  };
  // The released keys keep their order, since that of an export's columns may follow from it.
  std::rotate(place_of("cache"), place_of("decoder"), place_of("decoder") + 1);
  all.insert(place_of("local_search") + 1,
             {.name = "local_search_rate",
              .fallback = paper.local_search_rate,
              .help = "chance that a whole child goes through the local search",
              .max = 1,
              .is_later_addition = true});
  return all;
}

eea::Parameters parameters_from(const Settings& settings, Populations populations,
                                const eea::OperatorList& operators) {
  eea::Parameters parameters{.populations = populations,
                             .heuristic_rate = settings.real("heuristic_rate"),
                             .crossover_rate = settings.real("crossover_rate"),
                             .mutation_rate = settings.real("mutation_rate"),
                             .generations = settings.count("generations"),
                             .local_search_rate = settings.real("local_search_rate"),
                             .cache = settings.flag("cache"),
                             .operators = operators.chosen_in(settings),
                             .settings = settings};
  if (settings.is_set("max_evaluations"))
    parameters.max_evaluations = settings.count("max_evaluations");
  if (populations == Populations::wholes) {
    parameters.population = settings.count("population");
  } else {
    parameters.neighborhood = settings.count("neighborhood");
    parameters.grid = settings.count("grid");
    parameters.steps_per_generation = settings.count("steps_per_generation");
  }
  return parameters;
}

SearchResult evolve(const Instance& instance, const eea::Parameters& parameters, Random& random,
                    const Stop& stop, Trace& trace) {
  eea::Evolution evolution(instance, parameters, random, stop, trace);
  const double seeded_at = stop.elapsed();
  std::size_t generations = 0;
  while (generations < parameters.generations && evolution.run_generation())  // Step 10
    ++generations;
  SearchResult result = evolution.best();
  result.metrics = {{"generations", static_cast<double>(generations)},
                    {"seeding_seconds", seeded_at},
                    {"evolving_seconds", stop.elapsed() - seeded_at}};
  return result;
}

/// Estimates a run's seconds from the number of costs that it will ask for. Every request takes a
/// look-up in the cache, and the share `new_genomes` of them must also be decoded.
double evolution_effort(const Instance& instance, const eea::Parameters& p) {
  const auto real = [](std::size_t value) { return static_cast<double>(value); };
  // A step prices NL and NR once for step 5, and on average 1.75 times more for the endosymbionts.
  const double passes = p.populations == Populations::both ? 5.5 : 2;
  const bool has_steps = p.populations != Populations::wholes;
  const double steps = real(p.generations) * (has_steps ? real(p.steps_per_generation) : 1);
  const double requests_a_step =
      has_steps ? passes * real(p.neighborhood * p.neighborhood) : real(p.population);
  const double new_genomes = p.cache ? 0.05 * p.crossover_rate + 0.4 * p.mutation_rate : 1;
  const double decoding = real(instance.retailers.size()) *
                          (p.operators[eea::decoder_kind]->name == "greedy" ? 2.5e-9 : 3e-8);
  const double searches = p.operators[eea::local_search_kind] == nullptr
                              ? 0
                              : p.local_search_rate * (has_steps ? 1 : real(p.population));
  const double step = requests_a_step * (1.5e-8 + new_genomes * decoding) +
                      searches * 3e-7 * real(instance.retailers.size());
  return real(p.cells()) * p.heuristic_rate * construction_effort(instance) +
         std::min(steps, real(p.max_evaluations) / requests_a_step) * step;
}

std::optional<std::string> conflict_in(const eea::Parameters& parameters) {
  if (parameters.neighborhood % 2 == 0) return "neighborhood must be odd, to have a centre";
  if (parameters.neighborhood > parameters.grid) return "neighborhood must not exceed grid";
  return std::nullopt;
}

Algorithm evolutionary(const char* name, Populations populations, const char* summary,
                       std::span<const Operator> further) {
  const auto operators = std::make_shared<const eea::OperatorList>(further);
  const auto read = [=](const Settings& settings) {
    return parameters_from(settings, populations, *operators);
  };
  return {
      .name = name,
      .summary = summary,
      .parameters = evolution_parameters(populations, *operators),
      .needs_positions = true,
      .search = [=](const Instance& instance, const Settings& settings, Random& random,
                    const Stop& stop,
                    Trace& trace) { return evolve(instance, read(settings), random, stop, trace); },
      .effort =
          [=](const Instance& instance, const Settings& settings) {
            return evolution_effort(instance, read(settings));
          },
      .find_conflict = [=](const Settings& settings) { return conflict_in(read(settings)); },
      .supports_terms = true};
}

}  // namespace

Algorithm eea_algorithm(std::span<const Operator> further) {
  return evolutionary("eea", Populations::both, "The paper's endosymbiotic evolutionary algorithm.",
                      further);
}

Algorithm sea_algorithm(std::span<const Operator> further) {
  return evolutionary("sea", Populations::halves,
                      "A symbiotic evolutionary algorithm: eea without its endosymbionts.",
                      further);
}

Algorithm ga_algorithm(std::span<const Operator> further) {
  return evolutionary("ga", Populations::wholes,
                      "A genetic algorithm: one population of whole solutions, bred as in eea.",
                      further);
}

}  // namespace clrip
