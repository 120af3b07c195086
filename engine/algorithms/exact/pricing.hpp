#pragma once

// Searches from all depots at once, and turns what the searches find into a bound.

#include <optional>

#include "engine/algorithms/exact/route_search.hpp"
#include "engine/support/crew.hpp"

namespace clrip::exact {

/// What a search from every depot and first retailer found. No two routes of a solution start with
/// the same retailer, so a solution can gain at most the best route from each.
struct PricingRound {
  std::vector<Column> columns;  ///< Of negative reduced cost.
  double found_total = 0;       ///< The sum of the least reduced costs found, from each retailer.
  /// The same with the routes that were missed. No solution's reduced costs sum to less.
  double least_total = 0;

  [[nodiscard]] bool is_complete() const { return least_total == found_total; }
};

/// Each vehicle type is searched on its own, as if it were the only one. A depot with one type is a
/// task for one of the threads. The results do not depend on their number.
class Pricing {
 public:
  /// `cost` is that of any solution, and sets the tolerance. The instance, the distances and `stop`
  /// must outlive this object.
  Pricing(const Instance& instance, const Distances& distances, double cost, std::size_t threads,
          Stop& stop);

  /// A lower bound on all solutions that needs no search.
  [[nodiscard]] double simple_bound() const;

  /// Searches the depots that are not closed, with at most so many paths from each retailer.
  PricingRound price(const Decisions& decisions, const Duals& duals, std::uint64_t most_paths);

  /// Lists the open depots' routes whose reduced cost is below `threshold`. Returns nothing if it
  /// was stopped, or found two million routes.
  std::optional<ColumnSet> enumerate(const Decisions& decisions, const Duals& duals,
                                     double threshold);

  /// A column for each route and each type that can drive it, or for the cheapest type unless
  /// `vehicles_compete`.
  [[nodiscard]] std::vector<Column> columns_of(const Solution& solution);

  /// One column for each route of a feasible solution, with the vehicle that it gets there.
  [[nodiscard]] std::vector<Column> columns_as_driven(const Solution& solution);
  [[nodiscard]] std::uint64_t paths_explored() const;
  [[nodiscard]] const Distances& distances() const { return distances_; }
  /// As `make_route_search` takes them.
  [[nodiscard]] const Distances& shortest() const { return shortest_; }
  [[nodiscard]] std::span<const Instance> by_type() const { return by_type_; }
  Crew& crew() { return crew_; }
  [[nodiscard]] CrewTime crew_time() const { return crew_.time(); }

 private:
  /// What the search from one depot and first retailer came to.
  struct Finding {
    std::size_t first = 0;
    double found = 0;
    double missed = 0;
    std::optional<Column> best = std::nullopt;
  };

  RouteSearch& search_of(std::size_t member, std::size_t type);
  bool enumerate_from(std::size_t task, const Duals& duals, double threshold, ColumnSet& found);

  const Instance& instance_;
  const Distances& distances_;
  Stop& stop_;
  Distances shortest_;
  std::vector<Instance> by_type_;  ///< The instance with each of the `vehicle_models`.
  bool do_vehicles_compete_;
  std::vector<CostFloor> floors_;                       ///< One for each of those.
  std::vector<std::unique_ptr<RouteSearch>> searches_;  ///< By member of the crew, and then type.
  std::vector<SearchHistory> histories_;                ///< One for each task: by depot, then type.
  Crew crew_;
  double tolerance_;
};

/// Is told a loop's bound so far, and the limit on paths with which its next round would search.
using BetweenRounds = std::function<void(double bound, std::uint64_t most_paths)>;

/// The limit on paths after one that was too small. Returns false once none would be enough.
bool raise_path_limit(std::uint64_t& most_paths);

}  // namespace clrip::exact
