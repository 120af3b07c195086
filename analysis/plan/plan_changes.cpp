#include "analysis/plan/plan_changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "clrip/depot_rules.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/start.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_named = 8;

/// Such as "Opens 'A' and 'B'."
void note_names(const char* opening, std::vector<std::string> names, Table& table) {
  for (std::string& name : names) name = in_quotes(name);
  if (!names.empty())
    table.notes.push_back(fmt::format("{} {}.", opening, listed(first_few(names, most_named))));
}

/// The depots of the first set that the second lacks.
std::vector<std::string> ids_of(const DepotSet& with, const DepotSet& without,
                                const Instance& instance) {
  std::vector<std::string> ids;
  for (const std::size_t depot : with) {
    if (!std::ranges::binary_search(without, depot)) ids.push_back(instance.depots[depot].id);
  }
  return ids;
}

std::string words_on_saving(const Start& start, const Audit& before, double cost) {
  if (!start.gone.depots.empty())
    return "The start has a depot that the instance lacks, so it was repaired, and has no cost to "
           "compare.";
  const double old_cost = before.evaluation.cost.total();
  const double saving = old_cost - cost;
  const std::string subject = start.gone.retailers.empty() ? "The start" : "The rest of the start";
  if (!before.breaches.empty()) {
    const std::size_t others = before.breaches.size() - 1;
    return fmt::format(
        "{} is not feasible, so it was repaired: {}{}. As it stands it costs {}, so this plan is "
        "{} {}.",
        subject, before.breaches.front(),
        others > 0 ? ", and it has " + counted(others, "more fault") : "",
        Cell::amount(old_cost).text, Cell::amount(std::abs(saving)).text,
        saving < 0 ? "dearer" : "cheaper");
  }
  if (saving <= 0) return "No cheaper plan was found than " + lowercase(subject) + '.';
  return fmt::format("{} costs {}, so this plan saves {}{}.", subject, Cell::amount(old_cost).text,
                     Cell::amount(saving).text,
                     old_cost > 0 ? fmt::format(", or {:.2f}%", 100 * saving / old_cost) : "");
}

/// For each route of the outcome, the other vehicle that drove it in the start, if any.
std::vector<NamedVehicle> replaced_vehicles(const std::vector<std::optional<std::size_t>>& former,
                                            const Start& start, const Outcome& outcome) {
  std::vector<NamedVehicle> replaced(former.size());
  for (std::size_t i = 0; i < former.size() && !start.vehicles.empty(); ++i) {
    const std::optional<std::size_t> route = former[i];
    if (route && start.vehicles[*route] != outcome.evaluation.routes[i].vehicle)
      replaced[i] = start.vehicles[*route];
  }
  return replaced;
}

void note_routes(const Instance& instance, const Start& start, const Outcome& outcome,
                 Table& table) {
  const auto former = former_routes(instance, start, outcome.solution);
  const std::vector<NamedVehicle> replaced = replaced_vehicles(former, start, outcome);
  const std::vector<VehicleType>& fleet = instance.model.fleet;
  std::vector<std::string> swaps;
  for (std::size_t i = 0; i < replaced.size(); ++i) {
    if (const NamedVehicle old = replaced[i]) {
      swaps.push_back(fmt::format("route {} from {} to {}", i + 1, in_quotes(fleet[*old].name),
                                  in_quotes(fleet[outcome.evaluation.routes[i].vehicle].name)));
    }
  }
  table.notes.push_back(
      fmt::format("Moves {} to another depot, and keeps {} of {}.",
                  counted(Origins(instance, start).moved_in(outcome.solution), "retailer"),
                  std::ssize(former) - std::ranges::count(former, std::optional<std::size_t>()) -
                      std::ssize(swaps),
                  counted(start.solution.routes.size() + start.gone.routes.size(), "route")));
  if (!swaps.empty())
    table.notes.push_back("Changes the vehicle of " + listed(first_few(swaps, most_named)) + '.');
}

/// Says nothing unless the start names a vehicle for each route.
void note_vehicles(const Start& start, const Evaluation& now, const Instance& instance,
                   Table& table) {
  std::vector<NamedVehicle> former = start.vehicles;
  former.insert(former.end(), start.gone.routes.begin(), start.gone.routes.end());
  if (former.empty() || std::ranges::count(former, NamedVehicle()) > 0) return;
  std::vector<std::string> changes;
  for (std::size_t type = 0; type < instance.model.fleet.size(); ++type) {
    const auto before = std::ranges::count(former, NamedVehicle(type));
    const auto after = std::ranges::count(now.routes, type, &PricedRoute::vehicle);
    if (before != after)
      changes.push_back(fmt::format("{} from {} to {}", in_quotes(instance.model.fleet[type].name),
                                    before, after));
  }
  if (!changes.empty()) table.notes.push_back("Vehicles in use: " + join(changes, ", ") + '.');
}

}  // namespace

std::vector<std::string> changes_by_route(const Instance& instance, const Start& start,
                                          const Outcome& outcome) {
  const auto former = former_routes(instance, start, outcome.solution);
  std::vector<std::string> changes;
  for (const NamedVehicle old : replaced_vehicles(former, start, outcome))
    changes.push_back(old                      ? "was " + instance.model.fleet[*old].name
                      : former[changes.size()] ? "kept"
                                               : "new");
  return changes;
}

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
  note_names("Leaves out, since the instance has no such retailer:", start.gone.retailers, table);
  table.notes.push_back(words_on_saving(start, before, outcome.evaluation.cost.total()));
  const DepotSet& open = outcome.evaluation.open_depots;
  note_names("Opens", ids_of(open, before.evaluation.open_depots, instance), table);
  std::vector<std::string> closed = start.gone.depots;
  std::ranges::move(ids_of(before.evaluation.open_depots, open, instance),
                    std::back_inserter(closed));
  note_names("Closes", closed, table);
  note_routes(instance, start, outcome, table);
  note_vehicles(start, outcome.evaluation, instance, table);
  return table;
}

}  // namespace clrip
