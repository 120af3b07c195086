#pragma once

// Reads and writes solution files, which name sites by their ids.

#include <optional>
#include <string>

#include "clrip/solve.hpp"
#include "engine/files/documents/node.hpp"
#include "engine/model/evaluate.hpp"

namespace clrip {

/// The document of a solution file: JSON, VRPLIB's `.sol`, or a table of stops as CSV or a
/// workbook. Throws a located InputError.
Node parse_solution(std::string bytes, const Location& source, const Instance& instance);

/// What a document says, as far as the instance has the sites and vehicles that it names.
struct StatedPlan {
  Solution solution;
  std::vector<NamedVehicle> vehicles;  ///< One for each route.
  /// A located sentence on each name that the instance lacks. A route from an unknown depot is left
  /// out whole.
  std::vector<std::string> unknown_sites;
  std::vector<std::string> unknown_vehicles;
  /// What each route is called: its name in the document, or else its position there.
  std::vector<std::string> names;
  std::vector<std::size_t> without_depot;  ///< The retailers of the routes that were left out.
  Start::Gone gone;
};

/// Throws InputError where the document is malformed.
StatedPlan plan_in(const Node& document, const Instance& instance);

/// Only its routes. Also throws InfeasibleSolution where it names a site that the instance lacks.
Solution solution_from(const Node& document, const Instance& instance);

/// The plan as a start. Adds a sentence to any `warnings` for each of the first names that the
/// instance lacks. Also throws InputError if the two have no retailer in common.
Start start_from(const Node& document, const Instance& instance,
                 std::vector<std::string>* warnings);

/// The numbers under the document's `metrics`. True counts as 1, nested names are joined by dots,
/// and any other value is left out.
Metrics metrics_in(const Node& document);

/// The curves under the document's `series`, thinned. Each is a list of [evaluations, CPU seconds,
/// value]. Anything else there is passed over, since programs may have had such a key of their own.
std::vector<SeriesPoint> series_in(const Node& document);

/// Says how the document's `total_cost`, if it has one, differs from `cost` by more than the
/// rounding of its digits.
std::optional<std::string> find_misstated_cost(const Node& document, double cost);

/// Whether the stated cost is this one times a power of ten, in a .sol file for a fleet. The public
/// solutions of such instances have the vehicles' costs in other units than their instances do.
bool is_in_another_unit(const Node& document, const Instance& instance, double cost);

/// Words to follow a misstated cost, if the stated cost is right under unrounded distances;
/// otherwise none. The solution must be the document's, and feasible.
std::string hint_on_rounding(const Node& document, Instance instance, const Solution& solution);

std::string solution_to_json(const Instance& instance, const Outcome& outcome);

}  // namespace clrip
