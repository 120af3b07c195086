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
#include "engine/files/solution_file.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/text.hpp"
#include "engine/why_not.hpp"
#include "system/cores.hpp"

namespace clrip::cli {
namespace {

Outcome search(const Algorithm& algorithm, const Instance& instance, const Settings& settings,
               std::size_t seed, const std::atomic<bool>& interrupt) {
  const auto explained = [&]<class Error>(const Error& error) {
    if (interrupt) throw error;
    end_on_interruption(false);
    return Explained(error, instance, settings);
  };
  try {
    return run_algorithm(algorithm, instance, settings, seed, &interrupt);
  } catch (const NoSolutionExists& error) {
    throw explained(error);
  } catch (const SearchGaveUp& error) {
    throw explained(error);
  }
}

Exit solve_instance(const Arguments& arguments) {
  const Catalogue catalogue = catalogue_given(arguments);
  const Algorithm& algorithm = catalogue.find(
      arguments.text("--algorithm", SolveOptions().algorithm), Location("--algorithm"));
  Assignments assignments = arguments.assignments("--param");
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
  if (find_assignment(assignments, "threads") == nullptr) {
    assignments.push_back(
        parse_assignment(fmt::format("threads={}", default_thread_count()), "--threads"));
  }
  Settings settings = configure(algorithm, assignments, Location("--param"));
  const std::size_t seed = arguments.whole("--seed", 1);
  const Instance instance = instance_given(arguments.text("INSTANCE"), arguments);
  std::vector<std::string> warnings;
  settings = with_start_read(algorithm, settings, instance, &warnings);
  warn(warnings);
  if (const auto obstacle = find_obstacle(instance))
    throw Explained(InputError(Location(arguments.text("INSTANCE")).describe(*obstacle)), instance,
                    settings);
  if (const auto reason = find_unsupported(algorithm, instance)) {
    Location(arguments.text("INSTANCE", "--algorithm")).fail(*reason);
  }
  check_plan_files(arguments, instance);
  const bool as_vrplib = arguments.has("--format") &&
                         choice_of(arguments.node("--format"), {"json", "vrplib"}) == "vrplib";
  if (as_vrplib && instance.depots.size() != 1)
    Location("--format").fail("vrplib names no depots, so it needs an instance with one");

  const std::atomic<bool>& interrupt = catch_interruptions();
  const Outcome outcome = with_legs_checked(
      instance, sorted_by_depot(search(algorithm, instance, settings, seed, interrupt)));
  if (!interrupt) end_on_interruption(false);
  std::cerr << fmt::format("{}, seed {}: {:.3f} s, {} and {}\n", algorithm.name, seed,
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
  return {"solve",
          "Solve one instance and print the plan",
          {"clrip solve network.yaml -o plan.json --map plan.html",
           "clrip solve network.yaml --start today.csv --max-moved 5 --set max_routes=12",
           "clrip solve --sites network.xlsx --set force_closed=Daegu --routes plan.csv",
           "clrip solve --depots depots.csv --retailers retailers.csv --set vehicle_capacity=600",
           "clrip solve network.yaml --algorithm eea --param decoder=optimal_split --time-limit 5"},
          with_instance_options(
              {{"INSTANCE", "FILE", "The instance, unless the options below name its sites"},
               {"--algorithm", "NAME",
                "One of 'clrip algorithms' (default: " + SolveOptions().algorithm + ')'},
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
