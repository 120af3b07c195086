#include <benchmark/benchmark.h>

#include <array>

#include "benchmarks/genome_sample.hpp"
#include "benchmarks/workloads.hpp"
#include "engine/algorithms/eea/evolution.hpp"
#include "engine/algorithms/hm/construction.hpp"

namespace clrip::bench {
namespace {

using eea::Half;

template <Half half>
void crossover(benchmark::State& state, double budget) {
  Instance instance = paper_instance(100);
  instance.model.budget = budget;
  const Distances distances(instance);
  const GenomeSample genomes(instance);
  eea::Breeder breeder({instance, distances}, eea::papers_operators());
  std::vector<SiteIndex> child(100);
  Random random(1);
  std::size_t next = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const auto [first_cut, second_cut] = eea::draw_cuts(child.size(), random);
    const auto parent = [&](std::size_t i) {
      return half == Half::l ? genomes.depots(i) : genomes.permutation(i);
    };
    std::ranges::copy(parent(next), child.begin());
    breeder.cross<half>({parent(next), parent(next + 1), first_cut, second_cut}, child, random);
    benchmark::ClobberMemory();
    ++next;
  }
}

template <Half half>
void mutation(benchmark::State& state) {
  const Instance instance = paper_instance(100);
  const Distances distances(instance);
  const Stop stop;
  Trace trace(stop);
  eea::GeneBank bank({instance, distances}, {.capacity = 1024}, trace);
  Random random(1);
  eea::Pair pair = bank.draw(random);
  for ([[maybe_unused]] const auto iteration : state) {
    if (!bank.has_room_for(1)) bank.free_all_but({&pair.l, 1}, {&pair.r, 1}, {}, {});
    bank.mutate<half>(half == Half::l ? pair.l : pair.r, random);
  }
}

/// Ranks nine members and draws eight, as step 7 does.
void selection(benchmark::State& state) {
  Random random(1);
  std::vector<std::array<double, 9>> pool(GenomeSample::size);
  for (auto& costs : pool) {
    for (double& cost : costs) cost = random.unit();
  }
  eea::RankSelection ranking(9);
  std::size_t next = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    ranking.rank(pool[next++ % GenomeSample::size]);
    for (int i = 0; i < 8; ++i) benchmark::DoNotOptimize(ranking.draw(random));
  }
}

void generation(benchmark::State& state, bool cache) {
  const Instance instance = paper_instance(100);
  const Stop stop;
  Trace trace(stop);
  Random random(1);
  eea::Evolution evolution(instance, {.cache = cache}, random, stop, trace);
  const SearchResult before = evolution.best();
  for ([[maybe_unused]] const auto iteration : state) evolution.run_generation();
  const SearchResult after = evolution.best();
  const auto each = [](std::uint64_t count) {
    return benchmark::Counter(static_cast<double>(count), benchmark::Counter::kAvgIterations);
  };
  state.counters["evaluations"] = each(after.evaluations - before.evaluations);
  state.counters["cache_hits"] = each(after.cache_hits - before.cache_hits);
}

void construction(benchmark::State& state) {
  const Instance instance = paper_instance(static_cast<std::size_t>(state.range(0)));
  Random random(1);
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(
        construct(instance, Distances(instance), Splitting::off, random, Stop()).cost);
  }
}

}  // namespace

void register_search() {
  using benchmark::RegisterBenchmark;
  RegisterBenchmark("operator/cross_l", crossover<Half::l>, unlimited);
  RegisterBenchmark("operator/cross_l_budget", crossover<Half::l>, 2500.0);
  RegisterBenchmark("operator/cross_r", crossover<Half::r>, unlimited);
  RegisterBenchmark("operator/mutate_l", mutation<Half::l>);
  RegisterBenchmark("operator/mutate_r", mutation<Half::r>);
  RegisterBenchmark("operator/select", selection);
  // A fixed count, because a generation gets cheaper as the population converges.
  RegisterBenchmark("eea_generation/cached", generation, true)
      ->Iterations(10'000)
      ->Unit(benchmark::kMicrosecond);
  RegisterBenchmark("eea_generation/uncached", generation, false)
      ->Iterations(2000)
      ->Unit(benchmark::kMicrosecond);
  RegisterBenchmark("hm", construction)->Arg(100)->Arg(10'000)->Unit(benchmark::kMicrosecond);
}

}  // namespace clrip::bench
