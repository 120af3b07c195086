#include <benchmark/benchmark.h>

#include "benchmarks/workloads.hpp"
#include "experiments/external/worker.hpp"
#include "experiments/spec/solvers.hpp"

namespace clrip::bench {

void register_runs(const Algorithm& algorithm, const std::string& name, const Instance& instance) {
  const auto time = [algorithm, instance](benchmark::State& state) {
    const Settings defaults(all_parameters(algorithm));
    double evaluations = 0;
    for ([[maybe_unused]] const auto iteration : state)
      evaluations +=
          static_cast<double>(run_algorithm(algorithm, instance, defaults, 1, nullptr).evaluations);
    state.counters["per_evaluation"] = {evaluations,
                                        benchmark::Counter::kIsRate | benchmark::Counter::kInvert};
  };
  benchmark::RegisterBenchmark(("run/" + algorithm.name + '/' + name).c_str(), time)
      ->Unit(benchmark::kMillisecond);
}

/// The counter `added` is all of a run's time that is not its search: forking its worker, sending
/// the instance and the answer, and pricing that twice.
void register_worker(const Catalogue& catalogue, const Algorithm& algorithm) {
  Solver solver{
      std::make_shared<Algorithm>(algorithm), nullptr, Settings(all_parameters(algorithm)), {}};
  solver.plugins = catalogue.plugins_behind(algorithm, solver.settings);
  const auto time = [solver, name = algorithm.name](benchmark::State& state) {
    const Instance instance = paper_instance(100);
    const std::atomic<bool> interrupt = false;
    WorkerPool workers;
    const auto seconds_added = [&] {
      RunRecord record;
      record.algorithm = name;
      const Stop clock;
      const std::optional<Outcome> outcome = solver.run(instance, {interrupt, workers}, record);
      if (!outcome) throw InputError(name + " failed: " + record.result.message);
      return clock.elapsed() - outcome->wall_seconds;
    };
    seconds_added();  // This run starts the template.
    double added = 0;
    for ([[maybe_unused]] const auto iteration : state) added += seconds_added();
    state.counters["added"] = {added, benchmark::Counter::kAvgIterations};
  };
  benchmark::RegisterBenchmark(("worker/" + algorithm.name).c_str(), time)
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace clrip::bench
