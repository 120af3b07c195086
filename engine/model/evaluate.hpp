#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "clrip/solution.hpp"

namespace clrip {

class Origins;

/// The type of the fleet that drives a route, if the plan names one.
using NamedVehicle = std::optional<std::size_t>;

/// What a plan costs as it stands, and every limit that it breaks.
struct Audit {
  /// An empty route costs nothing. One that no vehicle may drive gets the cheapest of those that
  /// break the fewest limits.
  Evaluation evaluation;
  std::vector<std::string> breaches;
  /// False if a `max_total` left too many choices of vehicles to try them all.
  bool has_best_vehicles = true;
};

/// What the routes cost, with their terms but without any depot's.
double cost_of_routes(const Evaluation& evaluation);

/// Throws InfeasibleSolution for an index that is no site's.
void check_indices(const Instance& instance, const Solution& solution);

/// `vehicles` and `names` are empty, or have an entry for each route. The instance's fields must
/// have been checked. `origins` brings a limit on moves. Throws InfeasibleSolution only for an
/// index that is no site's, and BadAmount.
Audit audit(const Instance& instance, const Solution& solution,
            std::span<const NamedVehicle> vehicles = {}, std::span<const std::string> names = {},
            const Origins* origins = nullptr);

/// `evaluate`, for an instance whose fields have been checked. That check reads every distance, so
/// a search does not repeat it for each solution.
Evaluation price_solution(const Instance& instance, const Solution& solution);

}  // namespace clrip
