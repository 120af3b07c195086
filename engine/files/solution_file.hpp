#pragma once

// Reads and writes solution files, which name sites by their ids.

#include <optional>
#include <string>

#include "clrip/solve.hpp"
#include "engine/files/documents/node.hpp"

namespace clrip {

/// The document of a solution file, which is JSON or VRPLIB's `.sol`. Throws a located InputError.
Node parse_solution(const std::string& text, const Location& source, const Instance& instance);

/// The routes of a solution document. Throws InputError where it is malformed, and
/// InfeasibleSolution where it names a site that the instance lacks.
Solution solution_from(const Node& document, const Instance& instance);

/// The numbers under the document's `metrics`. True counts as 1, nested names are joined by dots,
/// and any other value is left out.
Metrics metrics_in(const Node& document);

/// Says how the document's `total_cost`, if it has one, differs from `cost` by more than the
/// rounding of its digits.
std::optional<std::string> find_misstated_cost(const Node& document, double cost);

/// Words to follow that, if the stated cost is right under unrounded distances; otherwise none. The
/// solution must be the document's, and feasible.
std::string hint_on_rounding(const Node& document, Instance instance, const Solution& solution);

/// Says where the document gives a route a `vehicle` that is not the cheapest one able to drive it.
/// The solution must be the document's, and feasible.
std::optional<std::string> find_misstated_vehicle(const Node& document, const Instance& instance,
                                                  const Solution& solution);

std::string solution_to_json(const Instance& instance, const Outcome& outcome);

}  // namespace clrip
