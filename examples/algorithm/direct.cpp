// A complete algorithm, with a `main` that runs it. docs/extending.md explains it.

#include <iostream>

#include "engine/algorithms/algorithm.hpp"
#include "engine/model/distances.hpp"
#include "engine/model/open_depots.hpp"
#include "engine/model/pricers.hpp"

namespace clrip {
namespace {

/// Gives each retailer a route of its own from one depot.
SearchResult serve_directly(const Instance& instance, const Distances& distances,
                            std::size_t depot) {
  return with_pricer(instance.model, [&](const auto& pricer) {
    SearchResult result{.solution = {}, .cost = instance.depots[depot].opening_cost};
    for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
      const Route& route = result.solution.routes.emplace_back(Route{depot, {i}});
      result.cost += pricer.cost(pricer.load_of(instance.retailers[i]),
                                 distances.depot_legs(depot, route.retailers));
    }
    return result;
  });
}

SearchResult search(const Instance& instance, const Settings& settings, Random& random,
                    const Stop& stop, Trace& trace) {
  const Distances distances(instance);
  const OpenDepots none_open(instance);
  SearchResult best{.solution = {}, .cost = unlimited};
  std::uint64_t tries = 0;
  while (best.cost == unlimited || (tries < settings.count("tries") && !stop.reached())) {
    const std::size_t depot = random.below(instance.depots.size());
    if (!none_open.admits(depot)) continue;
    SearchResult result = serve_directly(instance, distances, depot);
    ++tries;
    if (result.cost >= best.cost) continue;
    best = std::move(result);
    trace.improved(best.cost, tries);
  }
  best.evaluations = tries;
  return best;
}

Algorithm direct_algorithm() {
  return {
      .name = "direct",
      .summary = "Direct deliveries from the best of a few random depots.",
      .parameters = {{"tries", SettingSpec::Type::integer, std::int64_t{10}, "depots to try", 1}},
      .search = search,
      .effort = [](const Instance& instance, const Settings& settings) {
        return 1e-7 * static_cast<double>(instance.retailers.size() * settings.count("tries"));
      }};
}

}  // namespace
}  // namespace clrip

int main(int argc, char** argv) try {
  if (argc != 2) throw clrip::InputError("usage: clrip-direct INSTANCE");
  const clrip::Algorithm algorithm = clrip::direct_algorithm();
  const clrip::Outcome outcome = algorithm.run(
      clrip::read_instance(argv[1]), clrip::Settings(algorithm.all_parameters()), 1, nullptr);
  std::cout << outcome.solution.routes.size() << " routes cost " << outcome.evaluation.cost.total()
            << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
