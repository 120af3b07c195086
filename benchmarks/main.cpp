#include <benchmark/benchmark.h>

#include <algorithm>
#include <iostream>

#include "benchmarks/comparison.hpp"
#include "benchmarks/pricing_loop.hpp"
#include "benchmarks/summary.hpp"
#include "benchmarks/workloads.hpp"
#include "clrip/error.hpp"
#include "engine/algorithms/algorithm.hpp"
#include "experiments/external/catalogue.hpp"
#include "experiments/external/worker.hpp"
#include "experiments/run/provenance.hpp"
#include "generators/generator.hpp"
#include "system/archive.hpp"

namespace clrip::bench {

Instance paper_instance(std::size_t retailers) {
  const Assignments size = {parse_assignment(retailers > 1000 ? "depots=100" : "depots=10", ""),
                            parse_assignment("retailers=" + std::to_string(retailers), "")};
  return InstanceFamily(size, 1, {}).member(1);
}

namespace {

void register_decoders(const std::vector<std::string>& files, std::span<const Operator> further) {
  for (const std::string& file : files) {
    const Instance instance = read_instance(file);
    if (const auto refusal = find_unsupported(find_algorithm("eea", {}), instance)) {
      std::cerr << file << ": EEA's decoders are not timed, since " << *refusal << ".\n";
    } else {
      register_evaluation(instance.name, instance, further);
      // These begin with whole runs of EEA, which take minutes on a larger instance.
      if (instance.retailers.size() <= 1000) register_streams(instance.name, instance, further);
    }
  }
  if (!files.empty()) return;
  for (const std::size_t retailers : {10U, 100U, 1000U, 10'000U})
    register_evaluation(std::to_string(retailers), paper_instance(retailers), further);
  for (const std::size_t retailers : {100U, 1000U})
    register_streams(std::to_string(retailers), paper_instance(retailers), further);
}

void register_parts(const std::vector<std::string>& files) {
  for (const std::string& file : files) {
    const Instance instance = read_instance(file);
    register_pricer(instance.name, instance);
  }
  if (files.empty()) register_pricing();
  register_decoders(files, {});
  if (!files.empty()) return;
  register_search();
  register_runner();
}

/// Takes the arguments that Google Benchmark has left.
void register_all(const std::vector<std::string>& arguments) {
  Catalogue catalogue;
  catalogue.add({{pricing_loop("built_in_pricing_loop")}});
  const std::size_t built_in = catalogue.algorithms().size();
  std::vector<std::string> names;
  std::vector<std::string> files;
  for (const std::string& word : arguments) {
    const std::string value = word.substr(word.find('=') + 1);
    if (word.starts_with("--plugin=")) {
      catalogue.load(value, Location("--plugin"));
    } else if (word.starts_with("--algorithm=")) {
      names.push_back(value);
    } else if (word.starts_with('-')) {
      throw InputError("unknown option " + word);
    } else {
      files.push_back(word);
    }
  }
  for (const Algorithm& algorithm : catalogue.algorithms().subspan(built_in)) {
    if (std::ranges::count(names, algorithm.name) == 0) names.push_back(algorithm.name);
    register_worker(catalogue, algorithm);
  }
  const std::vector<Operator> operators = catalogue.operators();
  if (std::ranges::any_of(operators, [](const Operator& one) {
        return std::holds_alternative<Decoding>(one.apply);
      })) {
    register_decoders(files, operators);
  } else if (names.empty()) {
    register_parts(files);
  }
  for (const std::string& name : names) {
    const Algorithm& algorithm = catalogue.find(name, Location("--algorithm"));
    if (files.empty()) register_runs(algorithm, "100", paper_instance(100));
    for (const std::string& file : files) {
      const Instance instance = read_instance(file);
      if (const auto refusal = find_unsupported(algorithm, instance)) Location(file).fail(*refusal);
      register_runs(algorithm, instance.name, instance);
    }
  }
}

}  // namespace
}  // namespace clrip::bench

int main(int argc, char** argv) try {
  using namespace clrip;
  settle_into_archive("clrip-bench");
  serve_if_worker(argc, argv);
  if (argc > 1 && std::string_view(argv[1]) == "compare" &&
      (argc == 2 || std::string_view(argv[2]) != "--help")) {
    std::cout << bench::compare({argv + 2, argv + argc});
    return 0;
  }
  // The library then lists its own options, and ends the program.
  if (std::find(argv, argv + argc, std::string_view("--help")) != argv + argc) {
    std::cout
        << "clrip-bench [OPTION]... [INSTANCE]...\n"
           "Times clrip's parts. Given instance files, times only their pricers and decoders.\n"
           "--algorithm=NAME times whole runs of that algorithm instead.\n"
           "--plugin=FILE does so for a plug-in's algorithms, and times its workers and "
           "decoders.\n\n"
           "clrip-bench compare BEFORE AFTER [--rounds=10] [OPTION]... [INSTANCE]...\n"
           "Says whether a change helped. Takes two builds of clrip-bench, which it runs in "
           "turns,\n"
           "or two files written by --benchmark_out.\n\n";
  }
  // A reporter of our own would take the place of the format that this option asks for.
  const bool is_for_people = std::none_of(argv, argv + argc, [](std::string_view word) {
    return word.starts_with("--benchmark_format=") && !word.ends_with("=console");
  });
  benchmark::Initialize(&argc, argv);
  const Provenance build = this_build_and_machine(1);
  benchmark::AddCustomContext("clrip", build.version + ' ' + build.commit + ", " + build.compiler);
  benchmark::AddCustomContext("cpu", build.cpu);
  bench::register_all({argv + 1, argv + argc});
  bench::SummaryReporter summary;
  benchmark::RunSpecifiedBenchmarks(is_for_people ? &summary : nullptr);
  benchmark::Shutdown();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "clrip-bench: " << error.what() << '\n';
  return 2;
}
