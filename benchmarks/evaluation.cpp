#include <benchmark/benchmark.h>

#include "benchmarks/genome_sample.hpp"
#include "benchmarks/workloads.hpp"
#include "engine/algorithms/eea/decoder.hpp"

namespace clrip::bench {
namespace {

template <class Evaluate>
void time_over_genomes(benchmark::State& state, const Instance& instance, Evaluate evaluate) {
  const GenomeSample genomes(instance);
  std::size_t next = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(evaluate(genomes.depots(next), genomes.permutation(next)));
    ++next;
  }
  state.counters["per_retailer"] = {
      static_cast<double>(instance.retailers.size()),
      benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

void decode(benchmark::State& state, const Instance& instance,
            decltype(&eea::make_greedy_decoder) make) {
  const Distances distances(instance);
  const auto decoder = make(instance, distances);
  time_over_genomes(state, instance,
                    [&](Genes depots, Genes order) { return decoder->cost(depots, order); });
}

/// The decoder's walk with no capacity test and no pricing: the least that any evaluator must do.
void walk(benchmark::State& state, const Instance& instance) {
  const Distances distances(instance);
  std::vector<double> demands;
  for (const Retailer& retailer : instance.retailers) demands.push_back(retailer.demand);
  std::vector<std::size_t> last(instance.depots.size());
  distances.with_lookup([&](const auto between) {
    time_over_genomes(state, instance, [&](Genes depots, Genes order) {
      for (std::size_t depot = 0; depot < last.size(); ++depot)
        last[depot] = distances.depot_node(depot);
      double length = 0;
      double demand = 0;
      for (const SiteIndex stop : order) {
        length += between(std::exchange(last[depots[stop]], stop), stop);
        demand += demands[stop];
      }
      return length + demand;
    });
  });
}

}  // namespace

void register_evaluation(const std::string& name, const Instance& instance) {
  benchmark::RegisterBenchmark(("evaluate/" + name + "/floor").c_str(), walk, instance);
  benchmark::RegisterBenchmark(("evaluate/" + name + "/greedy").c_str(), decode, instance,
                               eea::make_greedy_decoder);
  benchmark::RegisterBenchmark(("evaluate/" + name + "/optimal_split").c_str(), decode, instance,
                               eea::make_split_decoder);
}

}  // namespace clrip::bench
