#include <cmath>
#include <iostream>

#include "analysis/tables/table.hpp"
#include "cli/command.hpp"
#include "cli/instance_options.hpp"
#include "clrip/error.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/support/text_file.hpp"

namespace clrip::cli {
namespace {

Exit check(const Arguments& arguments) {
  const bool has_both = arguments.has("SOLUTION");
  if (!has_both && !names_all_sites(arguments))
    throw InputError("name the instance and then the solution");
  const Instance instance = instance_given(has_both ? arguments.text("INSTANCE") : "", arguments);
  const std::string file = arguments.text(has_both ? "SOLUTION" : "INSTANCE");
  if (file.empty()) throw InputError("name the solution");
  const Node document = parse_solution(read_text(file), Location(file), instance);
  const Solution solution = solution_from(document, instance);
  const double cost = evaluate(instance, solution).cost.total();
  const bool is_tiny = cost != 0 && std::abs(cost) < 1e-3;
  std::cout << "feasible, total cost "
            << (is_tiny ? Cell::significant(cost) : Cell::fixed(cost, 6)).text << '\n';
  std::optional<std::string> misstatement = find_misstated_vehicle(document, instance, solution);
  if (const auto wrong_cost = find_misstated_cost(document, cost); wrong_cost && !misstatement)
    misstatement = *wrong_cost + hint_on_rounding(document, instance, solution);
  if (misstatement) std::cerr << "clrip: " << *misstatement << '\n';
  return misstatement ? Exit::fault : Exit::success;
}

}  // namespace

Command check_command() {
  return {"check",
          "Check a solution and price it with the reference evaluator",
          {"clrip check network.yaml plan.json",
           "clrip check --depots depots.csv --retailers retailers.csv plan.json"},
          with_instance_options(
              {{"INSTANCE", "FILE", "The instance, unless the options below name its sites"},
               {"SOLUTION", "FILE", "The solution, as JSON or in VRPLIB's .sol format"}}),
          check};
}

}  // namespace clrip::cli
