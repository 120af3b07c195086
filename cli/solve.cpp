#include <fmt/format.h>

#include <iostream>

#include "analysis/plan/plan_tables.hpp"
#include "cli/command.hpp"
#include "cli/instance_options.hpp"
#include "cli/interruptions.hpp"
#include "cli/plan_files.hpp"
#include "cli/plugin_option.hpp"
#include "engine/configure.hpp"
#include "engine/files/benchmarks/vrplib_solution.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/support/text.hpp"
#include "system/cores.hpp"

namespace clrip::cli {
namespace {

Exit solve_instance(const Arguments& arguments) {
  const Catalogue catalogue = catalogue_given(arguments);
  const Algorithm& algorithm = catalogue.find(
      arguments.text("--algorithm", SolveOptions().algorithm), Location("--algorithm"));
  Assignments assignments = arguments.assignments("--param");
  if (arguments.has("--time-limit"))
    assignments.push_back(arguments.node("--time-limit", "time_limit"));
  if (arguments.has("--threads")) assignments.push_back(arguments.node("--threads", "threads"));
  if (find_assignment(assignments, "threads") == nullptr) {
    assignments.push_back(
        parse_assignment(fmt::format("threads={}", default_thread_count()), "--threads"));
  }
  const Settings settings = configure(algorithm, assignments, Location("--param"));
  const std::size_t seed = arguments.whole("--seed", 1);
  const Instance instance = instance_given(arguments.text("INSTANCE"), arguments);
  if (const auto reason = find_unsupported(algorithm, instance)) {
    Location(arguments.text("INSTANCE", "--algorithm")).fail(*reason);
  }
  check_plan_files(arguments, instance);
  const bool as_vrplib = arguments.has("--format") &&
                         choice_of(arguments.node("--format"), {"json", "vrplib"}) == "vrplib";
  if (as_vrplib && instance.depots.size() != 1)
    Location("--format").fail("vrplib names no depots, so it needs an instance with one");

  const std::atomic<bool>& interrupt = catch_interruptions();
  const Outcome outcome =
      sorted_by_depot(run_algorithm(algorithm, instance, settings, seed, &interrupt));
  if (!interrupt) end_on_interruption(false);
  std::cerr << fmt::format("{}, seed {}: {:.3f} s, {} and {}\n", algorithm.name, seed,
                           outcome.wall_seconds, counted(outcome.evaluations, "evaluation"),
                           counted(outcome.cache_hits, "cache hit"));
  // The plan comes first, so that a file that cannot be written loses nothing.
  if (arguments.text("--output") != "-")
    std::cout << to_terminal(tabulate_plan(instance, outcome)) << std::flush;
  warn_of_placeholders(instance, outcome.solution);
  if (arguments.has("--output"))
    deliver(arguments,
            as_vrplib ? solution_to_vrplib(outcome) : solution_to_json(instance, outcome));
  write_plan_files(arguments, instance, outcome);
  if (!interrupt) return Exit::success;
  std::cerr << "Interrupted: this is the best solution found so far.\n";
  return Exit::interrupted;
}

}  // namespace

Command solve_command() {
  return {"solve",
          "Solve one instance and print the plan",
          {"clrip solve network.yaml -o plan.json --map plan.html",
           "clrip solve --sites network.xlsx --set force_closed=Daegu --routes plan.csv",
           "clrip solve --depots depots.csv --retailers retailers.csv --set vehicle_capacity=600",
           "clrip solve network.yaml --algorithm eea --param decoder=optimal_split --time-limit 5"},
          with_instance_options(
              {{"INSTANCE", "FILE", "The instance, unless the options below name its sites"},
               {"--algorithm", "NAME",
                "One of 'clrip algorithms' (default: " + SolveOptions().algorithm + ')'},
               plugin_option(),
               {"--seed", "S", "Default: 1"},
               {"--time-limit", "SECONDS", "Return the best solution found by then"},
               {"--threads", "N", "For lns and exact (default: the cores available)"},
               {"--param", "KEY=VALUE", "A parameter of the algorithm; may be repeated",
                Option::Count::any},
               {"--map", "FILE", "Draw the routes: .html, .geojson, .svg or .pdf; may be repeated",
                Option::Count::any},
               {"--routes", "FILE", "List the stops: .csv, or VRPLIB's .sol; may be repeated",
                Option::Count::any},
               {"--format", "json|vrplib", "Of the output; vrplib is a .sol file (default: json)"},
               {"--output", "FILE", "Write the solution; - prints it in place of the plan",
                Option::Count::at_most_one, "-o"}}),
          solve_instance};
}

}  // namespace clrip::cli
