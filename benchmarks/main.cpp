#include <benchmark/benchmark.h>

#include <algorithm>
#include <iostream>

#include "benchmarks/comparison.hpp"
#include "benchmarks/workloads.hpp"
#include "clrip/error.hpp"
#include "engine/algorithms/algorithm.hpp"
#include "experiments/run/provenance.hpp"
#include "generators/generator.hpp"
#include "system/archive.hpp"

namespace clrip::bench {

Instance paper_instance(std::size_t retailers) {
  const Assignments size = {parse_assignment(retailers > 1000 ? "depots=100" : "depots=10", ""),
                            parse_assignment("retailers=" + std::to_string(retailers), "")};
  return InstanceFamily(size, 1, {}).member(1);
}

}  // namespace clrip::bench

int main(int argc, char** argv) try {
  using namespace clrip;
  settle_into_archive("clrip-bench");
  if (argc > 1 && std::string_view(argv[1]) == "compare" &&
      (argc == 2 || std::string_view(argv[2]) != "--help")) {
    std::cout << bench::compare({argv + 2, argv + argc});
    return 0;
  }
  // The library then lists its own options, and ends the program.
  if (std::find(argv, argv + argc, std::string_view("--help")) != argv + argc) {
    std::cout
        << "clrip-bench [OPTION]... [INSTANCE]...\n"
           "Times clrip's parts. Given instance files, times only their pricers and decoders.\n\n"
           "clrip-bench compare BEFORE AFTER [--rounds=10] [OPTION]... [INSTANCE]...\n"
           "Says whether a change helped. Takes two builds of clrip-bench, which it runs in "
           "turns,\n"
           "or two files written by --benchmark_out.\n\n";
  }
  benchmark::Initialize(&argc, argv);
  const Provenance build = this_build_and_machine(1);
  benchmark::AddCustomContext("clrip", build.version + ' ' + build.commit + ", " + build.compiler);
  benchmark::AddCustomContext("cpu", build.cpu);
  for (int i = 1; i < argc; ++i) {
    if (argv[i][0] == '-') throw InputError(std::string("unknown option ") + argv[i]);
    const Instance instance = read_instance(argv[i]);
    bench::register_pricer(instance.name, instance);
    if (const auto refusal = find_unsupported(find_algorithm("eea", {}), instance)) {
      std::cerr << argv[i] << ": EEA's decoders are not timed, since " << *refusal << ".\n";
    } else {
      bench::register_evaluation(instance.name, instance);
    }
  }
  if (argc == 1) {
    bench::register_pricing();
    for (const std::size_t retailers : {10U, 100U, 1000U, 10'000U}) {
      bench::register_evaluation(std::to_string(retailers), bench::paper_instance(retailers));
    }
    bench::register_search();
    bench::register_runner();
  }
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "clrip-bench: " << error.what() << '\n';
  return 2;
}
