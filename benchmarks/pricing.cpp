#include <benchmark/benchmark.h>

#include "benchmarks/workloads.hpp"
#include "engine/model/pricers.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/support/random.hpp"

namespace clrip::bench {
namespace {

constexpr std::size_t pool_size = 4096;

/// Routes of one to seven retailers, long enough that Q is at the paper's cap on every one.
template <class Summarise>
auto route_pool(Summarise summarise) {
  Random random(1);
  std::vector<decltype(summarise(std::vector<Retailer>(), 0.0))> routes;
  for (std::size_t i = 0; i < pool_size; ++i) {
    std::vector<Retailer> stops(1 + random.below(7));
    for (Retailer& stop : stops) stop.demand = 200 + 400 * random.unit();
    routes.push_back(summarise(stops, 100 + 400 * random.unit()));
  }
  return routes;
}

void reference(benchmark::State& state, const Model& model) {
  const auto routes = route_pool([&](const std::vector<Retailer>& stops, double length) {
    RouteSummary route{.length = length};
    for (const Retailer& stop : stops) route.add(model, stop);
    return route;
  });
  std::size_t next = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(price_route(model, routes[next++ % pool_size]).cost.total());
  }
}

void fast(benchmark::State& state, const Model& model) {
  with_pricer(model, [&]<class Pricer>(const Pricer& pricer) {
    const auto routes = route_pool([&](const std::vector<Retailer>& stops, double length) {
      typename Pricer::Load load;
      for (const Retailer& stop : stops) load = load + pricer.load_of(stop);
      return std::pair(load, length);
    });
    std::size_t next = 0;
    for ([[maybe_unused]] const auto iteration : state) {
      const auto& [load, length] = routes[next++ % pool_size];
      benchmark::DoNotOptimize(pricer.cost(load, length));
    }
  });
}

}  // namespace

void register_pricing() {
  for (const bool is_normal : {false, true}) {
    for (const bool at_cap : {true, false}) {
      const Model model{
          .vehicle_capacity = at_cap ? 300.0 : 5000.0,
          .lead_time_demand = {is_normal ? Distribution::normal : Distribution::uniform}};
      const std::string name = std::string("price/") + (is_normal ? "normal" : "uniform") +
                               (at_cap ? "/at_cap" : "/below_cap");
      benchmark::RegisterBenchmark((name + "/reference").c_str(), reference, model);
      benchmark::RegisterBenchmark((name + "/fast").c_str(), fast, model);
    }
  }
}

}  // namespace clrip::bench
