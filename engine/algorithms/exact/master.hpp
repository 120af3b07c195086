#pragma once

// The master program of branch-and-price, solved with Clp (step 2 of docs/exact.md).

#include <memory>
#include <span>
#include <vector>

#include "engine/algorithms/partition/column.hpp"
#include "engine/algorithms/partition/pivot_budget.hpp"
#include "engine/algorithms/search.hpp"

class ClpSimplex;

namespace clrip::exact {

/// What a branch has settled about one depot.
enum class Decision : std::uint8_t { undecided, open, closed };
using Decisions = std::vector<Decision>;

/// The multipliers of the master's rows, in the instance's own cost units. Those of inequalities
/// are forced to the right sign, so the bound holds even if Clp's solution is not exact.
struct Duals {
  std::vector<std::vector<double>> prizes;  ///< [depot][retailer]: what a visit earns.
  std::vector<double> depot_costs;          ///< The reduced costs of opening.
  double constant = 0;

  /// A lower bound under these decisions, if no route has a negative reduced cost.
  [[nodiscard]] double bound(const Decisions& decisions) const;
};

/// The linear relaxation over the routes found so far. It has three kinds of row: each retailer is
/// covered once; the open depots keep within the budget; and a depot's routes through one retailer
/// sum to at most that depot's opening variable. The code calls a row of the last kind a link.
class Master {
 public:
  /// `upper_bound` is the cost of any feasible solution, and sets the scale of the costs. The
  /// instance and `stop` must outlive the master.
  Master(const Instance& instance, double upper_bound, const Stop& stop);
  ~Master();

  /// Adds the routes that are new, or cheaper than the known order of the same retailers at the
  /// same depot. Returns how many it added.
  std::size_t add(std::span<const Column> columns);

  /// Solves the program under these decisions, adding links until none is violated. Returns false
  /// if Clp reached no optimum, as after a stop. Throws std::runtime_error if Clp fails.
  bool solve(const Decisions& decisions);

  /// This and the next three read the solution of the last `solve`.
  [[nodiscard]] double objective() const;
  /// The depot's opening variable, from 0 to 1.
  [[nodiscard]] double openness(std::size_t depot) const;
  [[nodiscard]] Duals duals() const;
  /// The routes taken in full.
  [[nodiscard]] std::vector<Column> whole_routes() const;

 private:
  [[nodiscard]] int column_of(std::size_t route) const;
  int& link_row(std::size_t depot, std::size_t retailer) {
    return link_rows_[depot * retailers_ + retailer];
  }
  bool add_violated_links();

  const Instance& instance_;
  PivotBudget pivots_;
  std::size_t retailers_;
  double scale_;
  double budget_;
  double most_open_;
  std::unique_ptr<ClpSimplex> simplex_;
  ColumnSet known_;
  std::vector<Column> routes_;
  std::vector<int> link_rows_;  ///< Most are never violated, so each is added only when it is.
  Decisions decisions_;
};

}  // namespace clrip::exact
