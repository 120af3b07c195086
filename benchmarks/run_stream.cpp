#include "benchmarks/run_stream.hpp"

#include <benchmark/benchmark.h>

namespace clrip::bench {

GenomeSample stream_of_run(const Instance& instance, std::size_t generations, bool cache) {
  std::vector<SiteIndex> genes;
  bool is_recording = false;
  const auto record = [&](Genes depots, Genes order) {
    if (!is_recording) return;
    for (const Genes genome : {depots, order})
      genes.insert(genes.end(), genome.begin(), genome.end());
  };
  const Stop stop;
  Trace trace(stop);
  Random random(1);
  eea::Evolution evolution(instance, {.cache = cache, .listener = record}, random, stop, trace);
  for (std::size_t done = 0; done < generations; ++done) evolution.run_generation();
  is_recording = true;
  // A tiny instance has few pairs that are not cached, so the wait for them must end.
  const std::size_t wanted = 2 * GenomeSample::size * instance.retailers.size();
  for (std::size_t done = 0; done < GenomeSample::size && genes.size() < wanted; ++done)
    evolution.run_generation();
  if (genes.empty()) return GenomeSample(instance);
  return {instance.retailers.size(), std::move(genes)};
}

/// A clock round each call would cost as much as a quick call. So one run prices every pair a
/// second time, and its further time is the decoder's. The two runs take turns.
double share_of_run(const Instance& instance, const Operator& decoder, const Settings& settings) {
  constexpr std::size_t generations_a_turn = 100;
  const Distances distances(instance);
  const OperatorContext context{instance, distances, settings};
  const auto second = eea::decoder_for(decoder, context);
  eea::SequenceCache cache(instance.retailers.size());
  eea::Parameters parameters{.settings = settings};
  parameters.operators[eea::decoder_kind] = &decoder;
  const Stop stop;
  Trace trace(stop);
  std::array<Random, 2> randoms = {Random(1), Random(1)};
  eea::Evolution plain(instance, parameters, randoms[0], stop, trace);
  parameters.listener = [&](Genes depots, Genes order) {
    benchmark::DoNotOptimize(second->cost(depots, order, &cache));
  };
  eea::Evolution doubled(instance, parameters, randoms[1], stop, trace);
  const auto seconds_of_turn = [](eea::Evolution& evolution) {
    const double start = thread_cpu_seconds();
    for (std::size_t i = 0; i < generations_a_turn; ++i) evolution.run_generation();
    return thread_cpu_seconds() - start;
  };
  double once = 0;
  double twice = 0;
  for (std::size_t done = 0; done < parameters.generations; done += generations_a_turn) {
    once += seconds_of_turn(plain);
    twice += seconds_of_turn(doubled);
  }
  return twice / once - 1;
}

}  // namespace clrip::bench
