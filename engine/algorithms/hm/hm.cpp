#include "engine/algorithms/hm/hm.hpp"

#include "engine/algorithms/hm/construction.hpp"

namespace clrip {
namespace {

std::vector<SettingSpec> hm_parameters() {
  return {{.name = "split",
           .type = SettingSpec::Type::boolean,
           .fallback = false,
           .help = "add step 3, which gives the five-step heuristic that eea starts from",
           .is_later_addition = true},
          {.name = "restarts",
           .type = SettingSpec::Type::integer,
           .fallback = std::int64_t{1},
           .help = "solutions to build, each from a random start; the cheapest is returned",
           .min = 1,
           .is_later_addition = true}};
}

SearchResult best_of_restarts(const Instance& instance, const Settings& settings, Random& random,
                              const Stop& stop, Trace& trace) {
  const Distances distances(instance);
  const Splitting splitting = settings.flag("split") ? Splitting::on : Splitting::off;
  const std::size_t restarts = settings.count("restarts");
  SearchResult best;
  std::uint64_t evaluations = 0;
  std::size_t built = 0;
  for (; built == 0 || (built < restarts && !stop.reached()); ++built) {
    SearchResult next = construct(instance, distances, splitting, random, stop);
    evaluations += next.evaluations;
    if (built > 0 && next.cost >= best.cost) continue;
    best = std::move(next);
    trace.improved(best.cost, evaluations);
  }
  best.evaluations = evaluations;
  best.metrics = {{"restarts", static_cast<double>(built)}};
  return best;
}

double hm_effort(const Instance& instance, const Settings& settings) {
  return static_cast<double>(settings.count("restarts")) * construction_effort(instance);
}

}  // namespace

Algorithm hm_algorithm() {
  return {.name = "hm",
          .summary = "The paper's baseline, after Liu and Lee (2003): cluster, locate, drop, swap.",
          .parameters = hm_parameters(),
          .needs_positions = true,
          .search = best_of_restarts,
          .effort = hm_effort,
          .supports_terms = true};
}

}  // namespace clrip
