#include "analysis/plan/plan_changes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "clrip/depot_rules.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/start.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_depots_named = 8;

std::string words_on_saving(const Audit& before, double cost) {
  if (!before.breaches.empty()) {
    const std::size_t others = before.breaches.size() - 1;
    return fmt::format("The start is not feasible, so it was repaired: {}{}.",
                       before.breaches.front(),
                       others > 0 ? ", and it has " + counted(others, "more fault") : "");
  }
  const double old_cost = before.evaluation.cost.total();
  const double saving = old_cost - cost;
  if (saving <= 0) return "No cheaper plan was found than the start.";
  return fmt::format("The start costs {}, so this plan saves {}{}.", Cell::amount(old_cost).text,
                     Cell::amount(saving).text,
                     old_cost > 0 ? fmt::format(", or {:.2f}%", 100 * saving / old_cost) : "");
}

/// Such as "Opens 'A' and 'B'.", for the depots of the first set that the second lacks.
void note_depots(const char* verb, const DepotSet& with, const DepotSet& without,
                 const Instance& instance, Table& table) {
  std::vector<std::string> names;
  for (const std::size_t depot : with) {
    if (!std::ranges::binary_search(without, depot))
      names.push_back(in_quotes(instance.depots[depot].id));
  }
  if (!names.empty())
    table.notes.push_back(fmt::format("{} {}.", verb, listed(first_few(names, most_depots_named))));
}

/// Says nothing unless the start names a vehicle for each route.
void note_vehicles(const Start& start, const Evaluation& now, const Instance& instance,
                   Table& table) {
  if (start.vehicles.empty() || std::ranges::count(start.vehicles, NamedVehicle()) > 0) return;
  std::vector<std::string> changes;
  for (std::size_t type = 0; type < instance.model.fleet.size(); ++type) {
    const auto before = std::ranges::count(start.vehicles, NamedVehicle(type));
    const auto after = std::ranges::count(now.routes, type, &PricedRoute::vehicle);
    if (before != after)
      changes.push_back(fmt::format("{} from {} to {}", in_quotes(instance.model.fleet[type].name),
                                    before, after));
  }
  if (!changes.empty()) table.notes.push_back("Vehicles in use: " + join(changes, ", ") + '.');
}

}  // namespace

Table changes_of(const Instance& instance, const Start& start, const Outcome& outcome) {
  Table table{.title = "Changes from the start", .header = {"retailer", "from", "to"}};
  const Origins origins(instance, start);
  for (const auto& [depot, stops] : outcome.solution.routes) {
    for (const std::size_t stop : stops) {
      const std::size_t origin = origins.of(stop);
      if (origin == depot) continue;
      const char* if_no_depot = origin == Origins::none ? "(not served)" : "(a depot that is gone)";
      table.rows.push_back(
          {{instance.retailers[stop].id},
           {origin < instance.depots.size() ? instance.depots[origin].id : if_no_depot},
           {instance.depots[depot].id}});
    }
  }

  const Audit before = audit(instance, start.solution, start.vehicles);
  table.notes.push_back(words_on_saving(before, outcome.evaluation.cost.total()));
  note_depots("Opens", outcome.evaluation.open_depots, before.evaluation.open_depots, instance,
              table);
  note_depots("Closes", before.evaluation.open_depots, outcome.evaluation.open_depots, instance,
              table);
  const std::vector<bool> is_kept = kept_routes(instance, start.solution, outcome.solution);
  table.notes.push_back(fmt::format("Moves {} to another depot, and keeps {} of {}.",
                                    counted(origins.moved_in(outcome.solution), "retailer"),
                                    std::ranges::count(is_kept, true),
                                    counted(start.solution.routes.size(), "route")));
  note_vehicles(start, outcome.evaluation, instance, table);
  return table;
}

}  // namespace clrip
