#include <benchmark/benchmark.h>

#include "benchmarks/workloads.hpp"
#include "clrip/distances.hpp"
#include "clrip/pricer.hpp"
#include "clrip/random.hpp"
#include "engine/model/reference_pricing.hpp"

namespace clrip::bench {
namespace {

constexpr std::size_t pool_size = 4096;

/// Routes of one to seven retailers, long enough that Q is at the paper's cap on every one.
template <class Summarise>
auto route_pool(std::size_t products, Summarise summarise) {
  Random random(1);
  std::vector<decltype(summarise(std::vector<Retailer>(), 0.0))> routes;
  for (std::size_t i = 0; i < pool_size; ++i) {
    std::vector<Retailer> stops(1 + random.below(7));
    for (Retailer& stop : stops) {
      stop.demand = 200 + 400 * random.unit();
      if (products > 0) stop.demands.assign(products, stop.demand / static_cast<double>(products));
    }
    routes.push_back(summarise(stops, 100 + 400 * random.unit()));
  }
  return routes;
}

void reference(benchmark::State& state, const Model& model) {
  const auto routes =
      route_pool(model.products.size(), [&](const std::vector<Retailer>& stops, double length) {
        RouteSummary route{.length = length};
        for (const Retailer& stop : stops) route.add(model, stop);
        return route;
      });
  std::size_t next = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(price_route(model, routes[next++ % pool_size]).cost.total());
  }
}

template <RoutePricer Pricer>
void time_pricer(benchmark::State& state, const Pricer& pricer,
                 const std::vector<std::pair<typename Pricer::Load, double>>& routes) {
  std::size_t next = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const auto& [load, length] = routes[next++ % pool_size];
    benchmark::DoNotOptimize(pricer.cost(load, length));
  }
}

template <class Pricer>
auto loads_and_lengths(const Pricer& pricer, const Model& model) {
  return route_pool(model.products.size(), [&](const std::vector<Retailer>& stops, double length) {
    typename Pricer::Load load;
    for (const Retailer& stop : stops) load = load + pricer.load_of(stop);
    return std::pair(load, length);
  });
}

void fast(benchmark::State& state, const Model& model) {
  with_pricer(model, [&](const auto& pricer) {
    time_pricer(state, pricer, loads_and_lengths(pricer, model));
  });
}

/// The routes of `fast`, 64 in a call. The time is for one.
void in_batches(benchmark::State& state, const Model& model) {
  constexpr std::size_t batch = 64;
  with_pricer(model, [&]<class Pricer>(const Pricer& pricer) {
    std::vector<typename Pricer::Load> loads;
    std::vector<double> lengths;
    for (const auto& [load, length] : loads_and_lengths(pricer, model)) {
      loads.push_back(load);
      lengths.push_back(length);
    }
    std::vector<double> costs(batch);
    for (std::size_t next = 0; state.KeepRunningBatch(batch); next = (next + batch) % pool_size) {
      pricer.costs({&loads[next], batch}, {&lengths[next], batch}, costs);
      benchmark::DoNotOptimize(costs.data());
    }
  });
}

/// Routes of up to seven random retailers from a random depot. Each takes only those further stops
/// that leave it fit to drive, since a pricer turns the others away at once.
template <RoutePricer Pricer>
void on_own_routes(benchmark::State& state, const Instance& instance, const Pricer& pricer) {
  const Distances distances(instance);
  const auto loads = loads_of(pricer, instance);
  Random random(1);
  std::vector<std::pair<typename Pricer::Load, double>> routes;
  distances.with_lookup([&](const auto between) {
    while (routes.size() < pool_size) {
      const std::size_t depot = distances.depot_node(random.below(instance.depots.size()));
      std::vector<std::size_t> stops = {random.below(loads.size())};
      auto load = loads[stops.back()];
      double outward = between(depot, stops.back());
      for (std::size_t tries = random.below(7); tries > 0; --tries) {
        const std::size_t stop = random.below(loads.size());
        const double further = outward + between(stops.back(), stop);
        const auto more = load + loads[stop];
        if (std::ranges::count(stops, stop) > 0 ||
            !pricer.can_drive(more.demand, further + between(stop, depot)))
          continue;
        stops.push_back(stop);
        load = more;
        outward = further;
      }
      routes.emplace_back(load, outward + between(stops.back(), depot));
    }
  });
  time_pricer(state, pricer, routes);
}

}  // namespace

void register_pricer(const std::string& name, const Instance& instance) {
  const auto time = [instance](benchmark::State& state) {
    with_pricer(instance.model,
                [&](const auto& pricer) { on_own_routes(state, instance, pricer); });
  };
  const bool has_fleet = FleetPricer::is_needed_for(instance.model);
  benchmark::RegisterBenchmark(("price/" + name + (has_fleet ? "/fleet" : "/fast")).c_str(), time);
}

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
      benchmark::RegisterBenchmark((name + "/batch").c_str(), in_batches, model);
    }
  }
  std::vector<std::pair<std::string, Model>> stocks = {
      {"fill_rate", {.shortage_cost = 0, .min_fill_rate = 0.999}},
      {"own_stocks", {.safety_stock = SafetyStock::retailer}},
      {"own_stocks_with_fill_rate",
       {.shortage_cost = 0, .min_fill_rate = 0.999, .safety_stock = SafetyStock::retailer}}};
  for (const std::size_t count : {1U, 3U, 10U, 50U})
    stocks.emplace_back(std::to_string(count) + "_products",
                        Model{.products = std::vector<Product>(count)});
  for (auto& [kind, model] : stocks) {
    benchmark::RegisterBenchmark(("price/" + kind + "/at_cap/fast").c_str(), fast, model);
    model.vehicle_capacity = 5000;
    if (model.products.size() < 10)
      benchmark::RegisterBenchmark(("price/" + kind + "/below_cap/fast").c_str(), fast, model);
  }
  const Model fleet{.fleet = {{.name = "van", .vehicle_capacity = 150, .max_route_length = 300},
                              {.name = "truck", .dispatch_cost = 60}}};
  benchmark::RegisterBenchmark("price/two_vehicles/at_cap/fast", fast, fleet);
  benchmark::RegisterBenchmark("price/two_vehicles/at_cap/batch", in_batches, fleet);
}

}  // namespace clrip::bench
