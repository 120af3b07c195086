#pragma once

// Helpers for building and running linear programs with COIN-OR Clp.

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <cmath>

#include "engine/algorithms/partition/cut.hpp"
#include "engine/algorithms/partition/pivot_budget.hpp"

namespace clrip {

/// The factor by which to multiply costs for Clp, whose tolerances are absolute. It brings
/// `solution_cost` to between 2^16 and 2^17, and is a power of two, so it causes no rounding.
inline double cost_scale(double solution_cost) {
  return solution_cost == 0 ? 1 : std::ldexp(1.0, 16 - std::ilogb(solution_cost));
}

/// Clp aborts on huge costs. It gets none above this, which is millions of scaled solutions.
inline constexpr double largest_for_clp = 1e12;

inline double for_clp(double scaled_cost) {
  return std::clamp(scaled_cost, -largest_for_clp, largest_for_clp);
}

/// The solver's duals in the instance's own cost units. However the solver ended, each is finite
/// and has the sign that its row needs, which is all that a Lagrangian bound asks of them.
inline std::vector<double> safe_multipliers(const ClpSimplex& simplex, double scale) {
  std::vector<double> multipliers;
  multipliers.reserve(static_cast<std::size_t>(simplex.numberRows()));
  for (int row = 0; row < simplex.numberRows(); ++row) {
    const double dual = simplex.dualRowSolution()[row];
    const double limit = (dual > 0 ? simplex.getRowLower() : simplex.getRowUpper())[row];
    const bool is_usable = std::abs(dual) <= largest_for_clp && std::abs(limit) < COIN_DBL_MAX;
    multipliers.push_back(is_usable ? dual / scale : 0);
  }
  return multipliers;
}

/// Gathers rows or columns ("lines") to add to a program at once. For each line, call `entry` for
/// every coefficient, and then `finish`.
class SparseLines {
 public:
  void entry(std::size_t index, double element) {
    indices_.push_back(static_cast<int>(index));
    elements_.push_back(element);
  }

  /// Ends the current line, and gives its bounds. `cost` counts only for a column.
  void finish(double lower, double upper, double cost = 0) {
    starts_.push_back(static_cast<CoinBigIndex>(indices_.size()));
    lowers_.push_back(lower);
    uppers_.push_back(upper);
    costs_.push_back(cost);
  }

  [[nodiscard]] int size() const { return static_cast<int>(costs_.size()); }

  void add_as_rows(ClpSimplex& to) const {
    to.addRows(size(), lowers_.data(), uppers_.data(), starts_.data(), indices_.data(),
               elements_.data());
  }

  void add_as_columns(ClpSimplex& to) const {
    to.addColumns(size(), lowers_.data(), uppers_.data(), costs_.data(), starts_.data(),
                  indices_.data(), elements_.data());
  }

  /// Makes these the columns of a new program, whose rows have no entries of their own.
  void load_as_columns(ClpSimplex& into, const SparseLines& rows) const {
    into.loadProblem(size(), rows.size(), starts_.data(), indices_.data(), elements_.data(),
                     lowers_.data(), uppers_.data(), costs_.data(), rows.lowers_.data(),
                     rows.uppers_.data());
  }

 private:
  std::vector<CoinBigIndex> starts_ = {0};
  std::vector<int> indices_;
  std::vector<double> elements_;
  std::vector<double> lowers_;
  std::vector<double> uppers_;
  std::vector<double> costs_;
};

/// Ends the current line as the row of this cut.
inline void finish_row(SparseLines& rows, const Cut& cut) {
  rows.finish(cut.is_from_below() ? cut.limit : -COIN_DBL_MAX,
              cut.is_from_below() ? COIN_DBL_MAX : cut.limit);
}

/// CoinError is not a std::exception, so this throws its message as a std::runtime_error.
[[noreturn]] inline void rethrow_as_standard(const CoinError& error) {
  throw std::runtime_error("COIN-OR failed in " + error.methodName() + ": " + error.message());
}

/// Silences a simplex solver, and makes it give up once the budget is spent. The solver and its
/// copies keep a pointer to the budget.
inline void supervise(ClpSimplex& simplex, PivotBudget& budget) {
  class Watcher final : public ClpEventHandler {
   public:
    explicit Watcher(PivotBudget& watched) : budget_(&watched) {}
    int event(Event what) override {
      if (what != endOfIteration) return -1;
      --budget_->pivots;
      return budget_->is_spent() ? 0 : -1;
    }
    [[nodiscard]] ClpEventHandler* clone() const override { return new Watcher(*this); }

   private:
    PivotBudget* budget_;
  };
  const Watcher watcher(budget);
  simplex.passInEventHandler(&watcher);
  simplex.setLogLevel(0);
}

}  // namespace clrip
