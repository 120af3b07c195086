#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/algorithms/partition/column.hpp"
#include "engine/algorithms/search.hpp"

class ClpSimplex;

namespace clrip::exact {

enum class Decision : std::uint8_t { undecided, open, closed };
using Decisions = std::vector<Decision>;

/// Multipliers of the master's rows, with the signs that make any values give a valid bound.
struct Duals {
  std::vector<std::vector<double>> prizes;  ///< For each depot, of each retailer.
  std::vector<double> depot_costs;          ///< The reduced costs of opening.
  double constant = 0;

  /// A lower bound under these decisions, if no route has a negative reduced cost.
  [[nodiscard]] double bound(const Decisions& decisions) const;
};

/// The linear relaxation over the routes found so far. Its rows cover each retailer once, keep a
/// depot's routes through a retailer within its opening variable, and hold the budget.
class Master {
 public:
  /// `upper_bound` is the cost of some solution.
  Master(const Instance& instance, double upper_bound, const Stop& stop);
  ~Master();

  /// Returns how many were new.
  std::size_t add(std::span<const Column> columns);

  /// Returns false where it was stopped.
  bool solve(const Decisions& decisions);

  [[nodiscard]] double objective() const;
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
