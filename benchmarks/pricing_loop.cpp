#include "benchmarks/pricing_loop.hpp"

namespace clrip::bench {

Algorithm pricing_loop(const std::string& name) {
  const auto search = [](const Instance& instance, const Settings& settings, Random& random,
                         const Stop& /*stop*/, Trace& /*trace*/) {
    return with_pricer(instance.model, [&](const RoutePricer auto& pricer) {
      const auto loads = loads_of(pricer, instance);
      const Distances distances(instance);
      SearchResult result{.solution = {}, .cost = instance.depots.front().opening_cost};
      for (std::size_t i = 0; i < loads.size(); ++i) {
        const Route& route = result.solution.routes.emplace_back(Route{0, {i}});
        result.cost += pricer.cost(loads[i], distances.depot_legs(0, route.retailers));
      }
      double sum = 0;
      result.evaluations = settings.count("pricings");
      for (std::size_t i = 0; i < result.evaluations; ++i) {
        const auto load = loads[random.below(loads.size())] + loads[random.below(loads.size())];
        sum += pricer.cost(load, 100 + 400 * random.unit());
      }
      [[maybe_unused]] const volatile double used = sum;
      return result;
    });
  };
  return {.name = name,
          .parameters = {{"pricings", SettingSpec::Type::integer, 1'000'000, "routes to price"}},
          .search = search};
}

}  // namespace clrip::bench
