#include <fmt/format.h>

#include <cmath>
#include <iostream>

#include "analysis/tables/table.hpp"
#include "cli/command.hpp"
#include "cli/instance_options.hpp"
#include "clrip/error.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/model/roads.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip::cli {
namespace {

/// A terminal shows no more lines of one kind.
constexpr std::size_t most_lines = 100;

std::string cost_text(double cost) {
  const bool is_tiny = cost != 0 && std::abs(cost) < 1e-3;
  return (is_tiny ? Cell::significant(cost) : Cell::fixed(cost, 6)).text;
}

/// Of a feasible plan, what the cheapest vehicles would save, route by route.
void tell_savings(const Instance& instance, const StatedPlan& plan, const Evaluation& as_named) {
  if (instance.model.fleet.empty()) return;
  const Evaluation cheapest = audit(instance, plan.solution).evaluation;
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < cheapest.routes.size(); ++i) {
    const double now = as_named.routes[i].cost.total();
    const double saving = now - cheapest.routes[i].cost.total();
    if (std::abs(saving) <= 1e-9 * std::abs(now)) continue;
    const std::vector<VehicleType>& fleet = instance.model.fleet;
    lines.push_back(fmt::format("route {}: {} in place of {} {} {}", plan.names[i],
                                in_quotes(fleet[cheapest.routes[i].vehicle].name),
                                in_quotes(fleet[as_named.routes[i].vehicle].name),
                                saving > 0 ? "saves" : "adds",
                                Cell::amount(std::abs(saving)).text));
  }
  // Under counts, vehicles can change hands without any saving in all.
  if (cheapest.cost.total() >= as_named.cost.total() - 1e-12 * std::abs(as_named.cost.total()) ||
      lines.empty())
    return;
  std::cout << fmt::format("With the cheapest vehicles it would cost {}, which saves {}:\n",
                           Cell::amount(cheapest.cost.total()).text,
                           Cell::amount(as_named.cost.total() - cheapest.cost.total()).text);
  for (const std::string& line : first_few(lines, most_lines)) std::cout << "  " << line << '\n';
}

Exit check(const Arguments& arguments) {
  const bool has_both = arguments.has("SOLUTION");
  if (!has_both && !names_all_sites(arguments))
    throw InputError("name the instance and then the solution");
  const Instance instance = instance_given(has_both ? arguments.text("INSTANCE") : "", arguments);
  const std::string file = arguments.text(has_both ? "SOLUTION" : "INSTANCE");
  if (file.empty()) throw InputError("name the solution");
  const Node document = parse_solution(read_bytes(file), Location(file), instance);
  const StatedPlan plan = plan_in(document, instance);
  auto [evaluation, breaches, has_best_vehicles] =
      audit(instance, plan.solution, plan.vehicles, plan.names);
  for (const std::vector<std::string>* unknown : {&plan.unknown_vehicles, &plan.unknown_sites})
    breaches.insert(breaches.begin(), unknown->begin(), unknown->end());
  warn(find_placeholder_legs(instance, plan.solution, plan.names));
  const double cost = evaluation.cost.total();
  if (!breaches.empty()) {
    if (const std::optional<std::string> obstacle = find_obstacle(instance))
      warn({"the instance has " + *obstacle + '.'});
    for (const std::string& breach : first_few(breaches, most_lines))
      std::cerr << "infeasible: " << breach << '\n';
    std::cout << fmt::format("{}; as it stands, total cost {}\n", counted(breaches.size(), "fault"),
                             cost_text(cost));
    return Exit::fault;
  }
  std::cout << "feasible, total cost " << cost_text(cost) << '\n';
  // Programs read the standard output, which has always had just the cost.
  if (instance.model.objective == Objective::inventory)
    std::cerr << "The fill rate is " << Cell::share(evaluation.fill_rate(), true).text << ".\n";
  tell_savings(instance, plan, evaluation);
  const std::optional<std::string> wrong_cost = find_misstated_cost(document, cost);
  if (wrong_cost && is_in_another_unit(document, instance, cost)) {
    warn({*wrong_cost + ", so it seems to be in another unit."});
    return Exit::success;
  }
  if (wrong_cost)
    std::cerr << "clrip: " << *wrong_cost << hint_on_rounding(document, instance, plan.solution)
              << '\n';
  return wrong_cost ? Exit::fault : Exit::success;
}

}  // namespace

Command check_command() {
  return {"check",
          "Check a solution and price it with the reference evaluator",
          {"clrip check network.yaml plan.json",
           "clrip check --depots depots.csv --retailers retailers.csv plan.json"},
          with_instance_options(
              {{"INSTANCE", "FILE", "The instance, unless the options below name its sites"},
               {"SOLUTION", "FILE", "The solution: JSON, a table of stops, or VRPLIB's .sol"}}),
          check};
}

}  // namespace clrip::cli
