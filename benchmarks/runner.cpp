#include "experiments/run/runner.hpp"

#include <benchmark/benchmark.h>

#include "benchmarks/workloads.hpp"
#include "engine/support/temporary_folder.hpp"

namespace clrip::bench {
namespace {

constexpr int runs = 20'000;

const SpecFile tiny_runs = {"runner.yaml", "replicates: " + std::to_string(runs) +
                                               "\ninstances: {generate: {depots: 1, retailers: 1}}"
                                               "\nalgorithms: hm"};

void count_runs(benchmark::State& state) {
  state.counters["per_run"] = {
      runs, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

/// With next to nothing to solve, this is the cost of planning, checking and storing a run.
void whole(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    const TemporaryFolder folder;
    const Plan plan = make_plan(tiny_runs);
    StoreWriter store(folder.path() / "results.sqlite");
    store_plan(plan, store);
    const RunOptions options;
    Runner(store, options).run(jobs_of({&plan, 1}));
  }
  count_runs(state);
}

/// The one thread that writes, which bounds the runs a second on any number of cores.
void writer(benchmark::State& state) {
  const Plan plan = make_plan(tiny_runs);
  const Instance instance = plan.instance_of(0);
  const std::atomic<bool> interrupt = false;
  PauseWatch pauses;
  WorkerPool workers;
  std::vector<RunRecord> records;
  for (const Job& job : jobs_of({&plan, 1}))
    records.push_back(perform(job, instance, {interrupt, pauses, workers}));
  for ([[maybe_unused]] const auto iteration : state) {
    const TemporaryFolder folder;
    StoreWriter(folder.path() / "results.sqlite").add_runs(records);
  }
  count_runs(state);
}

}  // namespace

void register_runner() {
  benchmark::RegisterBenchmark("runner/whole", whole)
      ->MeasureProcessCPUTime()
      ->Unit(benchmark::kMillisecond);
  benchmark::RegisterBenchmark("runner/writer", writer)
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace clrip::bench
