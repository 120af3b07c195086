#include <fmt/format.h>

#include <iostream>

#include "analysis/plan/plan_tables.hpp"
#include "cli/command.hpp"
#include "cli/instance_options.hpp"
#include "cli/interruptions.hpp"
#include "cli/plan_files.hpp"
#include "cli/plugin_option.hpp"
#include "clrip/error.hpp"
#include "engine/configure.hpp"
#include "engine/files/benchmarks/vrplib_solution.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/support/text.hpp"
#include "harness/chosen_algorithm.hpp"
#include "system/cores.hpp"

namespace clrip::cli {
namespace {

Exit solve_instance(const Arguments& arguments) {
  ChosenAlgorithm chosen(parse_yaml_value(arguments.text("--algorithm", SolveOptions().algorithm),
                                          Location("--algorithm")),
                         catalogue_given(arguments));
  const Algorithm& algorithm = chosen.algorithm();
  const std::string file = arguments.text("INSTANCE");
  SolveCall call{.parameters = arguments.assignments("--param"),
                 .seed = arguments.whole("--seed", 1),
                 .parameters_source = Location("--param"),
                 .instance_source = Location(file),
                 .warn_early = warn};
  Assignments& assignments = call.parameters;
  if (arguments.has("--time-limit"))
    assignments.push_back(arguments.node("--time-limit", "time_limit"));
  if (arguments.has("--threads")) assignments.push_back(arguments.node("--threads", "threads"));
  if (arguments.has("--start"))
    assignments.push_back(
        arguments.node("--start", needed_start_key(algorithm, Location("--start"))));
  if (arguments.has("--max-moved")) {
    if (std::ranges::count(algorithm.parameters, "max_moved", &SettingSpec::name) == 0)
      Location("--max-moved").fail(algorithm.name + " cannot limit the moves; lns can");
    assignments.push_back(arguments.node("--max-moved", "max_moved"));
  }
  const Instance instance = instance_given(file, arguments);
  check_plan_files(arguments, instance);
  const bool as_vrplib = arguments.has("--format") &&
                         choice_of(arguments.node("--format"), {"json", "vrplib"}) == "vrplib";
  if (as_vrplib && instance.depots.size() != 1)
    Location("--format").fail("vrplib names no depots, so it needs an instance with one");

  const std::atomic<bool>& interrupt = catch_interruptions();
  call.interrupt = &interrupt;
  const Outcome outcome = chosen.solve(instance, call, default_thread_count(), file);
  if (!interrupt) end_on_interruption(false);
  std::cerr << fmt::format("{}, seed {}: {:.3f} s, {} and {}\n", algorithm.name, call.seed,
                           outcome.wall_seconds, counted(outcome.evaluations, "evaluation"),
                           counted(outcome.cache_hits, "cache hit"));
  // The plan comes first, so that a file that cannot be written loses nothing.
  if (arguments.text("--output") != "-")
    std::cout << to_terminal(tabulate_plan(instance, outcome)) << std::flush;
  warn(outcome.warnings);
  if (arguments.has("--output"))
    deliver(arguments, as_vrplib ? solution_to_vrplib(instance, outcome)
                                 : solution_to_json(instance, outcome));
  write_plan_files(arguments, instance, outcome);
  if (!interrupt) return Exit::success;
  std::cerr << "Interrupted: this is the best solution found so far.\n";
  return Exit::interrupted;
}

}  // namespace

Command solve_command() {
  return {
      "solve",
      "Solve one instance and print the plan",
      {"clrip solve network.yaml -o plan.json --map plan.html",
       "clrip solve network.yaml --start today.csv --max-moved 5 --set max_routes=12",
       "clrip solve --sites network.xlsx --set 'force_closed=Icheon DC' --routes plan.csv",
       "clrip solve --depots depots.csv --retailers retailers.csv --set vehicle_capacity=600",
       "clrip solve network.yaml --algorithm eea --param decoder=optimal_split --time-limit 5"},
      with_instance_options(
          {{"INSTANCE", "FILE", "The instance, unless the options below name its sites"},
           {"--algorithm", "NAME",
            "One of 'clrip algorithms', FILE.py:FUNCTION, or a spec's entry in braces (default: " +
                SolveOptions().algorithm + ')'},
           plugin_option(),
           {"--start", "PLAN", "Begin with this plan, and say what changes; for lns and exact"},
           {"--max-moved", "N", "At most N retailers get another depot than in the start"},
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
