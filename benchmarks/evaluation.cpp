#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "benchmarks/run_stream.hpp"
#include "benchmarks/workloads.hpp"
#include "engine/algorithms/eea/eea.hpp"
#include "engine/support/text.hpp"

namespace clrip::bench {
namespace {

/// Makes its sample on the first call, so that a benchmark which is filtered out costs nothing.
using LazySample = std::function<const GenomeSample&()>;

LazySample lazily(const std::function<GenomeSample()>& make) {
  return [make, made = std::make_shared<std::optional<GenomeSample>>()]() -> const GenomeSample& {
    return *made ? **made : made->emplace(make());
  };
}

template <class Evaluate>
void time_over_genomes(benchmark::State& state, const GenomeSample& genomes, Evaluate evaluate) {
  std::size_t next = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(evaluate(genomes.depots(next), genomes.permutation(next)));
    ++next;
  }
  state.counters["per_retailer"] = {
      static_cast<double>(genomes.depots(0).size()),
      benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

/// A decoder with the defaults of its parameters.
struct Contender {
  Operator decoder;
  Settings settings{decoder.parameters};
};

/// Throws InputError unless the reference evaluator agrees with the decoder on some of the pairs.
void check_costs(const Instance& instance, const GenomeSample& genomes, eea::Decoder& decoder,
                 const std::string& name) try {
  const std::size_t checked = std::clamp<std::size_t>(5000 / instance.retailers.size(), 2, 50);
  for (std::size_t i = 0; i < checked; ++i) {
    const double claimed = decoder.cost(genomes.depots(i), genomes.permutation(i));
    const double cost =
        evaluate(instance, decoder.decode(genomes.depots(i), genomes.permutation(i))).cost.total();
    if (std::abs(claimed - cost) > 1e-7 * (1 + std::abs(cost))) {
      throw std::runtime_error(
          fmt::format("it priced a plan at {}, and the reference evaluator at {}", claimed, cost));
    }
  }
} catch (const std::runtime_error& error) {
  throw InputError(fmt::format("the decoder {} is not timed: {}", in_quotes(name), error.what()));
}

void decode(benchmark::State& state, const Instance& instance, const LazySample& sample,
            const Contender& contender, bool is_caching) {
  const Distances distances(instance);
  const OperatorContext context{instance, distances, contender.settings};
  const auto decoder = eea::decoder_for(contender.decoder, context);
  check_costs(instance, sample(), *decoder, contender.decoder.name);
  eea::SequenceCache cache(instance.retailers.size());
  time_over_genomes(state, sample(), [&](Genes depots, Genes order) {
    return decoder->cost(depots, order, is_caching ? &cache : nullptr);
  });
}

/// The decoder's walk with no capacity test and no pricing: the least that any evaluator must do.
void walk(benchmark::State& state, const Instance& instance, const LazySample& sample) {
  const Distances distances(instance);
  std::vector<double> demands;
  for (const Retailer& retailer : instance.retailers) demands.push_back(retailer.demand);
  std::vector<std::size_t> last(instance.depots.size());
  distances.with_lookup([&](const auto between) {
    time_over_genomes(state, sample(), [&](Genes depots, Genes order) {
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

void measure_share(benchmark::State& state, const Instance& instance, const Contender& contender) {
  for ([[maybe_unused]] const auto iteration : state)
    state.counters["share"] = share_of_run(instance, contender.decoder, contender.settings);
}

std::vector<Contender> contenders_with(std::span<const Operator> further) {
  std::vector<Contender> contenders;
  for (const std::span<const Operator> operators : {built_in_operators(), further}) {
    for (const Operator& one : operators) {
      if (std::holds_alternative<Decoding>(one.apply)) contenders.push_back({one});
    }
  }
  return contenders;
}

void register_sample(const std::string& prefix, const Instance& instance, const LazySample& sample,
                     std::span<const Operator> further, bool is_caching) {
  benchmark::RegisterBenchmark((prefix + "/floor").c_str(), walk, instance, sample);
  for (const Contender& contender : contenders_with(further)) {
    benchmark::RegisterBenchmark((prefix + '/' + contender.decoder.name).c_str(), decode, instance,
                                 sample, contender, is_caching);
  }
}

}  // namespace

void register_evaluation(const std::string& name, const Instance& instance,
                         std::span<const Operator> further) {
  register_sample("evaluate/" + name, instance, lazily([=] { return GenomeSample(instance); }),
                  further, false);
}

void register_streams(const std::string& name, const Instance& instance,
                      std::span<const Operator> further) {
  constexpr std::size_t late_generations = 2000;
  for (const bool is_late : {false, true}) {
    for (const bool cache : {true, false}) {
      register_sample(fmt::format("stream/{}/{}/{}", name, is_late ? "late" : "early",
                                  cache ? "cached" : "uncached"),
                      instance, lazily([=] {
                        return stream_of_run(instance, is_late ? late_generations : 0, cache);
                      }),
                      further, cache);
    }
  }
  for (const Contender& contender : contenders_with(further)) {
    benchmark::RegisterBenchmark(fmt::format("share/{}/{}", name, contender.decoder.name).c_str(),
                                 measure_share, instance, contender)
        ->Iterations(1)
        ->Unit(benchmark::kMillisecond);
  }
}

}  // namespace clrip::bench
