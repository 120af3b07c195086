#pragma once

// One solution as tables. Routes are numbered from 1, in the solution's order.

#include <optional>
#include <string>

#include "analysis/tables/table.hpp"
#include "clrip/solve.hpp"

namespace clrip {

struct PlanTables {
  std::string heading;
  Table depots;  ///< The open ones.
  Table routes;  ///< With a vehicle under a fleet, and its stock under the inventory objective.
  Table stocks;  ///< Without rows, unless there are products or the retailers have their own.
  Table costs;   ///< By part. A note says if they are proven optimal, or gives the lower bound.
  /// The retailers that have another depot than in the start. Its notes have the other changes and
  /// the saving. Empty without a start.
  std::optional<Table> changes = std::nullopt;
};

/// The table of stocks ends after `most_stocks` rows, with a note.
PlanTables tabulate_plan(const Instance& instance, const Outcome& outcome,
                         std::size_t most_stocks = 1000);

std::string to_terminal(const PlanTables& tables);

/// A CSV file with a row for each stop of each route, and the route's own figures in every one.
std::string stops_to_csv(const Instance& instance, const Outcome& outcome);

}  // namespace clrip
