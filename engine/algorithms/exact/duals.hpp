#pragma once

#include <span>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/algorithms/exact/opening_rows.hpp"
#include "engine/algorithms/partition/cut.hpp"
#include "engine/algorithms/partition/program_rows.hpp"

namespace clrip::exact {

/// What a branch has settled about one depot.
using Decision = DepotStatus;
using Decisions = std::vector<Decision>;

/// The multipliers of the master's rows, in the instance's own cost units. Those of inequalities
/// are forced to the right sign, so the bound holds however roughly the master was solved.
struct Duals {
  std::vector<std::vector<double>> prizes;  ///< [depot][retailer]: what a visit earns.
  std::vector<double> depot_costs;          ///< The reduced costs of opening.
  std::vector<Cut> cuts;                    ///< Those whose multiplier is not 0.
  std::vector<double> cut_prizes;           ///< What a route earns each time it counts towards one.
  /// What a route pays for counting towards a side row, where that is not 0.
  std::vector<std::pair<SideRow, double>> tolls;
  Amounts term_prices = {};  ///< What the row of a `max_total` adds to each term's price.
  double constant = 0;
  double size = 0;  ///< The absolute values of all that the multipliers add to a solution's cost.

  /// A lower bound under these decisions, if no route has a negative reduced cost. It allows for
  /// rounding, here and in the routes' reduced costs.
  [[nodiscard]] double bound(const Decisions& decisions) const;

  /// Only the cuts that count this depot's routes, with their prizes.
  [[nodiscard]] Duals cuts_at(std::size_t depot) const;

  /// Counts the retailers' own rows. Call it once `depot_costs` has the links, and before any
  /// other row.
  void add_covers(std::span<const double> multipliers, const Instance& instance);

  void add_cut(const Cut& cut, double multiplier);

  /// The multiplier is at most 0. A depot's row gives room only as far as the depot is open.
  void add_side_row(const ProgramRows::Row& row, double multiplier, const Instance& instance);

  /// What a route from this depot pays in all, with this type of vehicle.
  [[nodiscard]] double toll(std::size_t depot, std::size_t vehicle) const;

  /// Counts one of the `opening_rows`, whose multiplier is at most 0.
  void add_opening_row(const OpeningRow& row, double multiplier);

  /// Multiplies every multiplier by a factor from 0 to 1.
  void scale(double factor, const Instance& instance);
};

/// A lower bound for one branch, with the duals that prove it. Their `constant` already allows for
/// every route of negative reduced cost. `is_solved` says that more rounds would be of no use: no
/// route is missing, or the bound reached the cutoff.
struct Relaxation {
  Duals duals;
  double bound = -unlimited;
  bool is_solved = false;
};

}  // namespace clrip::exact
