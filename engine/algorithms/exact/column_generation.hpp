#pragma once

// The loop between the master program and the route search (steps 2 and 3 of docs/exact.md).

#include <optional>

#include "engine/algorithms/exact/master.hpp"
#include "engine/algorithms/exact/route_search.hpp"

namespace clrip::exact {

/// The best lower bound found for one branch, with the duals that prove it. Their `constant`
/// already allows for every route of negative reduced cost. `is_solved` says that more rounds would
/// be of no use: no new route was found, or the bound reached the cutoff.
struct Relaxation {
  Duals duals;
  double bound = -unlimited;
  bool is_solved = false;
};

/// Solves the master under one set of decisions, adding the routes that it lacks.
class ColumnGeneration {
 public:
  /// Starts the master with the routes of `start`, and a route for each retailer alone. The
  /// instance, the distances and `stop` must outlive this object.
  ColumnGeneration(const Instance& instance, const Distances& distances, const SearchResult& start,
                   const Stop& stop);

  /// Solves the master and adds routes in turn, until none is missing or the bound reaches
  /// `cutoff`. The bound is valid even after a stop; it is minus infinity if no search finished.
  Relaxation relax(const Decisions& decisions, double cutoff);

  /// Lists the open depots' routes whose reduced cost is below `threshold`. Returns nothing if the
  /// search could not finish, or found two million routes.
  std::optional<ColumnSet> enumerate(const Decisions& decisions, const Duals& duals,
                                     double threshold);

  [[nodiscard]] const Master& master() const { return master_; }
  [[nodiscard]] const RouteSearch& search() const { return *search_; }

 private:
  /// What one search from every depot and first retailer found. If `is_complete`, the reduced costs
  /// of any solution's routes sum to at least `least_total`.
  struct Round {
    std::vector<Column> columns;
    double least_total = 0;
    bool is_complete = true;
  };

  Round price(const Decisions& decisions, const Duals& duals, std::uint64_t most_paths);

  const Instance& instance_;
  const Stop& stop_;
  std::unique_ptr<RouteSearch> search_;
  Master master_;
  double tolerance_;
};

}  // namespace clrip::exact
