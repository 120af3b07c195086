#include <fmt/core.h>

#include <iostream>

#include "cli/command.hpp"
#include "engine/files/json.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/support/text_file.hpp"

namespace clrip::cli {
namespace {

Exit check(const Arguments& arguments) {
  const Instance instance = read_instance(arguments.text("INSTANCE"));
  const std::string file = arguments.text("SOLUTION");
  const Node document = parse_json(read_text(file), Location(file));
  const double cost = evaluate(instance, solution_from(document, instance)).cost.total();
  std::cout << fmt::format("feasible, total cost {:.6f}\n", cost);
  const std::optional<std::string> misstatement = find_misstated_cost(document, cost);
  if (misstatement) std::cerr << "clrip: " << *misstatement << '\n';
  return misstatement ? Exit::fault : Exit::success;
}

}  // namespace

Command check_command() {
  return {"check",
          "Check a solution and price it with the reference evaluator",
          {"clrip check network.yaml plan.json"},
          {{"INSTANCE", "FILE", "The instance", Option::Count::one},
           {"SOLUTION", "FILE", "The solution, as JSON", Option::Count::one}},
          check};
}

}  // namespace clrip::cli
