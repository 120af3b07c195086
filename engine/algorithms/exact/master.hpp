#pragma once

// The master program of branch-and-price, solved with Clp.

#include <memory>
#include <span>
#include <vector>

#include "clrip/algorithm.hpp"
#include "engine/algorithms/exact/cut_finder.hpp"
#include "engine/algorithms/exact/duals.hpp"
#include "engine/algorithms/exact/opening_rows.hpp"
#include "engine/algorithms/partition/column.hpp"
#include "engine/algorithms/partition/pivot_budget.hpp"

class ClpSimplex;

namespace clrip::exact {

/// The linear relaxation over the routes found so far. Each retailer is covered once, and the
/// side rows and the budget hold. A depot's routes through one retailer sum to
/// at most that depot's opening variable; the code calls such a row a link. Cuts may be added.
class Master {
 public:
  /// `upper_bound` is the cost of any feasible solution, and sets the scale of the costs. The
  /// instance and `stop` must outlive the master.
  Master(const Instance& instance, double upper_bound, const Stop& stop);
  ~Master();

  /// Adds the routes that are new, or cheaper than the known order of the same retailers at the
  /// same depot. Returns how many it added. It may drop routes that are far from being used.
  std::size_t add(std::span<const Column> columns);

  /// Adds cuts that the last solution breaks.
  void add_broken_cuts(bool with_subset_rows);

  /// Solves the program under these decisions, adding links until none is violated. Clp may end
  /// short of the optimum, as after a stop; the duals then only give a weaker bound. Throws
  /// std::runtime_error if Clp fails.
  void solve(const Decisions& decisions);

  /// The depot's opening variable, from 0 to 1. This and the next two read the last solution.
  [[nodiscard]] double openness(std::size_t depot) const;
  [[nodiscard]] Duals duals() const;
  /// The routes that it takes. They are valid until the next `add`.
  [[nodiscard]] std::vector<Fraction> fractions() const;

 private:
  /// The number of a row, if the program has that row. It takes half the memory of an optional,
  /// which counts because there is one for each pair of a depot and a retailer.
  class OptionalRow {
   public:
    OptionalRow() = default;
    explicit OptionalRow(int row) : row_(row) {}

    explicit operator bool() const { return row_ >= 0; }
    std::size_t operator*() const { return static_cast<std::size_t>(row_); }

   private:
    int row_ = -1;
  };

  [[nodiscard]] int column_of(std::size_t route) const;
  [[nodiscard]] std::size_t side_row(std::size_t row) const {
    return retailers_ + opening_rows_.size() + row;
  }
  OptionalRow& link_row(std::size_t depot, std::size_t retailer) {
    return link_rows_[depot * retailers_ + retailer];
  }
  [[nodiscard]] std::vector<int> cut_counts(const Route& route) const;
  bool add_violated_links();
  void drop_unpromising_routes();

  const Instance& instance_;
  PivotBudget pivots_;
  std::size_t retailers_;
  double scale_;
  std::vector<OpeningRow> opening_rows_;
  ProgramRows sides_;
  std::unique_ptr<ClpSimplex> simplex_;
  ColumnSet known_;  ///< The cheapest order of each route. The program may still have dearer ones.
  std::vector<Column> routes_;
  std::size_t most_routes_;
  /// Most are never violated, so each is added only when it is.
  std::vector<OptionalRow> link_rows_;
  std::vector<std::pair<Cut, OptionalRow>> cuts_;  ///< With their rows.
  Decisions decisions_;
  bool has_new_rows_ = false;
};

}  // namespace clrip::exact
