#include "engine/model/side_rows.hpp"

#include <algorithm>

#include "engine/model/start.hpp"
#include "engine/support/text.hpp"

namespace clrip {

std::vector<SideRow> count_rows(const Instance& instance) {
  std::vector<SideRow> rows;
  const auto add = [&](std::optional<std::size_t> limit, std::optional<std::size_t> depot,
                       std::optional<std::size_t> vehicle) {
    // No solution has more routes than retailers.
    if (limit && *limit < instance.retailers.size())
      rows.push_back({&RouteUse::routes, static_cast<double>(*limit), depot, vehicle});
  };
  add(instance.model.max_routes, {}, {});
  for (std::size_t type = 0; type < instance.model.fleet.size(); ++type)
    add(instance.model.fleet[type].count, {}, type);
  for (std::size_t depot = 0; depot < instance.depots.size(); ++depot)
    add(instance.depots[depot].max_routes, depot, {});
  return rows;
}

SideRows::SideRows(const Instance& instance, const Origins* origins)
    : instance_(instance),
      origins_(origins != nullptr && origins->is_limited() ? origins : nullptr),
      at_depots_(instance.depots.size()) {
  for (const Depot& depot : instance.depots)
    rows_.push_back({&RouteUse::demand, depot.capacity, rows_.size()});
  if (origins_ != nullptr)
    rows_.push_back({&RouteUse::moved, static_cast<double>(origins_->most_moved())});
  for (const SideRow& row : count_rows(instance)) rows_.push_back(row);
  for (std::size_t index = 0; index < instance.model.terms.size(); ++index) {
    const Term& term = instance.model.terms[index];
    if (term.max_total < unlimited) rows_.push_back({nullptr, term.max_total, {}, {}, index});
    if (term.max_each < unlimited) rows_.push_back({nullptr, term.max_each, {}, {}, index, true});
  }
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    const std::optional<std::size_t> depot = rows_[row].depot;
    (depot ? at_depots_[*depot] : everywhere_).push_back(row);
  }
}

RouteUse SideRows::use_of(const Route& route, std::size_t vehicle) const {
  RouteUse use{route.depot, vehicle, 1};
  for (const std::size_t stop : route.retailers) use.demand += instance_.retailers[stop].demand;
  if (origins_ != nullptr) use.moved = static_cast<double>(origins_->moved_on(route));
  return use;
}

RowWords words_for(const SideRow& row, const Instance& instance) {
  if (row.term) {
    const std::string name = in_quotes(instance.model.terms[*row.term].name);
    return {row.is_on_each ? "max_each" : "max_total", " for " + name, name + " adds up to", ""};
  }
  if (row.vehicle) {
    const std::string name = in_quotes(instance.model.fleet[*row.vehicle].name);
    return {"count", " for " + name, name + " drives", "route"};
  }
  if (row.depot) {
    const std::string name = in_quotes(instance.depots[*row.depot].id);
    if (row.counts_routes())
      return {"max_routes", " at " + name, "depot " + name + " has", "route"};
    return {"capacity", " at " + name, "depot " + name + " serves", ""};
  }
  if (row.counts_routes()) return {"max_routes", "", "the plan has", "route"};
  return {"max_moved", "", "the plan moves", "retailer"};
}

void set_limit(const SideRow& row, double limit, Instance& instance,
               std::optional<std::size_t>& max_moved) {
  if (row.term) {
    Term& term = instance.model.terms[*row.term];
    (row.is_on_each ? term.max_each : term.max_total) = limit;
    return;
  }
  std::optional<std::size_t>* count = row.counts_routes() ? &instance.model.max_routes : &max_moved;
  if (row.vehicle) count = &instance.model.fleet[*row.vehicle].count;
  if (row.depot) count = &instance.depots[*row.depot].max_routes;
  if (row.is_whole()) {
    *count = limit < unlimited ? std::optional(static_cast<std::size_t>(limit)) : std::nullopt;
  } else if (row.depot) {
    instance.depots[*row.depot].capacity = limit;
  }
}

std::vector<std::size_t> vehicle_counts(const Instance& instance) {
  std::vector<std::size_t> counts(std::max<std::size_t>(instance.model.fleet.size(), 1),
                                  any_number);
  for (const SideRow& row : count_rows(instance)) {
    if (row.vehicle) counts[*row.vehicle] = static_cast<std::size_t>(row.limit);
  }
  return counts;
}

bool counts_vehicles(const Instance& instance) {
  return std::ranges::min(vehicle_counts(instance)) != any_number;
}

bool vehicles_compete(const Instance& instance) {
  const auto rations_routes = [](const Term& term) {
    return term.scope == Term::Scope::route && term.max_total < unlimited;
  };
  return counts_vehicles(instance) || (instance.model.fleet.size() > 1 &&
                                       std::ranges::any_of(instance.model.terms, rations_routes));
}

}  // namespace clrip
