#pragma once

// The linear relaxation of a choice among listed routes, solved with Clp.

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "engine/algorithms/partition/column.hpp"
#include "engine/algorithms/partition/cut.hpp"
#include "engine/algorithms/partition/pivot_budget.hpp"
#include "engine/algorithms/partition/program_rows.hpp"

class ClpSimplex;

namespace clrip {

/// The routes that a solution may choose from, once the depots are decided.
struct ListedRoutes {
  std::span<const Column> columns;   ///< No two have the same depot, retailers and vehicle.
  std::span<const Cut> cuts;         ///< These only speed the search up.
  double opening_cost = 0;           ///< Every choice pays this beside its routes.
  const Origins* origins = nullptr;  ///< If given, a choice keeps to its limit on moves.
  /// If set, what a choice costs beyond its columns, by each retailer's depot. It may be
  /// `unlimited`.
  std::function<double(std::span<const std::size_t>)> further_cost = {};
};

/// The choices that take only some of the listed routes.
struct Selection {
  std::vector<std::uint32_t> routes;  ///< Places in the list, ascending.
  double bound = -unlimited;          ///< No such choice costs less.
  /// The routes of the relaxation's last basis, ascending, and how much it took of each. They may
  /// have left `routes` since.
  std::vector<std::pair<std::uint32_t, double>> basis = {};
  /// Clp's status of each stand-in and each row; empty before the first solution.
  std::vector<unsigned char> statuses = {};
};

/// Clp only proposes multipliers. The bound and the reduced costs are worked out from them here, so
/// they hold whatever Clp's tolerances are, and whatever it says of its own result.
class ListedProgram {
 public:
  /// The list and the budget must outlive it.
  ListedProgram(const Instance& instance, const ListedRoutes& listed, PivotBudget& budget);
  ~ListedProgram();

  /// Solves the selection's relaxation and raises its bound. It then drops the routes that are in
  /// no choice below the ceiling. Throws std::runtime_error if Clp fails.
  void tighten(Selection& selection, double ceiling);

 private:
  struct Element {
    std::uint32_t row = 0;
    float count = 0;
  };

  [[nodiscard]] std::span<const Element> elements_of(std::size_t route) const {
    return std::span(elements_).subspan(starts_[route], starts_[route + 1] - starts_[route]);
  }
  [[nodiscard]] auto side_elements_of(std::size_t route) const {
    return std::span(side_elements_)
        .subspan(side_starts_[route], side_starts_[route + 1] - side_starts_[route]);
  }
  std::vector<std::uint32_t> load(const Selection& selection, double scale, double stand_in_cost);
  void bound_by(std::span<const double> multipliers, Selection& selection, double ceiling) const;

  const ListedRoutes& listed_;
  /// Each row's limit: the retailers', the cuts', and those of the side rows that any route uses.
  std::vector<double> limits_;
  std::vector<Element> elements_;  ///< Of all rows but the side rows, route by route.
  std::vector<std::size_t> starts_ = {0};
  /// Those need more digits, and are few.
  std::vector<std::pair<std::size_t, double>> side_elements_;
  std::vector<std::size_t> side_starts_ = {0};
  std::vector<std::vector<std::size_t>> stand_in_rows_;
  std::unique_ptr<ClpSimplex> simplex_;
};

}  // namespace clrip
