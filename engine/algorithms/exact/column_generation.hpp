#pragma once

#include <optional>

#include "engine/algorithms/exact/master.hpp"
#include "engine/algorithms/exact/route_search.hpp"

namespace clrip::exact {

/// Duals whose `constant` already allows for every route of negative reduced cost.
struct Relaxation {
  Duals duals;
  double bound = -unlimited;
  bool is_solved = false;
};

/// Solves the master under one set of decisions, adding the routes that it lacks.
class ColumnGeneration {
 public:
  ColumnGeneration(const Instance& instance, const Distances& distances, const SearchResult& start,
                   const Stop& stop);

  /// Ends early once the bound reaches `cutoff`. The bound holds even where it was stopped.
  Relaxation relax(const Decisions& decisions, double cutoff);

  /// The open depots' routes of reduced cost below `threshold`; empty if stopped or too many.
  std::optional<ColumnSet> enumerate(const Decisions& decisions, const Duals& duals,
                                     double threshold);

  [[nodiscard]] const Master& master() const { return master_; }
  [[nodiscard]] const RouteSearch& search() const { return *search_; }

 private:
  struct Round {
    std::vector<Column> columns;
    double least_total = 0;  ///< Of the reduced costs of any solution's routes.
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
