#include "analysis/tables/solution_tables.hpp"

#include <fmt/core.h>

#include "analysis/tables/table.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

Cell amount(double value) {
  return Cell::fixed(value, 2);
}

std::string depots_and_routes(const Instance& instance, const Outcome& outcome) {
  const bool has_inventory = instance.model.objective == Objective::inventory;
  Table depots{.header = {"depot", "opening cost", "routes", "demand"}};
  Table routes{.header = {"depot", "length", "demand", "cost", "retailers"}};
  if (has_inventory) routes.header.insert(routes.header.begin() + 3, {"Q", "R"});
  for (const std::size_t depot : outcome.evaluation.open_depots) {
    const std::size_t earlier_routes = routes.rows.size();
    double demand = 0;
    for (std::size_t i = 0; i < outcome.solution.routes.size(); ++i) {
      const Route& route = outcome.solution.routes[i];
      if (route.depot != depot) continue;
      const PricedRoute& priced = outcome.evaluation.routes[i];
      std::vector<std::string> stops;
      for (const std::size_t stop : route.retailers) stops.push_back(instance.retailers[stop].id);
      std::vector<Cell> row = {{instance.depots[depot].id},
                               amount(priced.length),
                               amount(priced.demand),
                               amount(priced.cost.total()),
                               {join(stops, " > ")}};
      if (has_inventory) {
        row.insert(row.begin() + 3, {amount(priced.order_quantity), amount(priced.reorder_point)});
      }
      routes.rows.push_back(std::move(row));
      demand += priced.demand;
    }
    depots.rows.push_back({{instance.depots[depot].id},
                           amount(instance.depots[depot].opening_cost),
                           Cell::of_count(routes.rows.size() - earlier_routes),
                           amount(demand)});
  }
  return to_terminal(depots) + '\n' + to_terminal(routes);
}

}  // namespace

std::string describe_solution(const Instance& instance, const Outcome& outcome) {
  const CostParts& cost = outcome.evaluation.cost;
  Table parts{
      .header = {"part", "cost"},
      .rows = {{{"opening"}, amount(cost.opening)}, {{"transport"}, amount(cost.transport)}}};
  if (instance.model.objective == Objective::inventory) {
    parts.rows.push_back({{"ordering"}, amount(cost.ordering)});
    parts.rows.push_back({{"holding"}, amount(cost.holding)});
    parts.rows.push_back({{"shortage"}, amount(cost.shortage)});
  }
  parts.rows.push_back({{"total"}, amount(cost.total())});
  if (outcome.optimal) {
    parts.notes.emplace_back("Proven optimal.");
  } else if (outcome.lower_bound) {
    const double saving = 1 - *outcome.lower_bound / cost.total();
    parts.notes.push_back(fmt::format(
        "Not proven optimal; no solution costs less than {:.2f}{}.", *outcome.lower_bound,
        saving > 0 && saving < 1 ? fmt::format(", which is {:.2f}% less", 100 * saving) : ""));
  }
  return fmt::format("{}: {} of {} open, {}\n\n{}\n{}", printable(instance.name),
                     outcome.evaluation.open_depots.size(),
                     counted(instance.depots.size(), "depot"),
                     counted(outcome.solution.routes.size(), "route"),
                     depots_and_routes(instance, outcome), to_terminal(parts));
}

}  // namespace clrip
