#pragma once

#include <array>
#include <span>
#include <unordered_map>

#include "clrip/stop.hpp"
#include "engine/algorithms/exact/cost_shares.hpp"
#include "engine/algorithms/exact/duals.hpp"
#include "engine/algorithms/exact/opening_rows.hpp"
#include "engine/algorithms/partition/column.hpp"

namespace clrip::exact {

/// The Master's program before any branching or cuts, solved roughly by Chambolle and
/// Pock's primal-dual method. A step takes one pass over the routes, so it scales to instances on
/// which the simplex method would not finish. Its duals also move smoothly from round to round.
class RoughMaster {
 public:
  /// Starts at a solution, with these shares of its cost as prizes. The instance must outlive it.
  RoughMaster(const Instance& instance, std::span<const Column> solution,
              std::span<const CostShare> shares);

  /// Returns how many of the routes were new. It may drop routes that are far from being used.
  std::size_t add(std::span<const Column> columns);

  /// Goes back to the routes of a solution, and keeps the multipliers.
  void replace_routes(std::span<const Column> solution);

  /// Takes so many steps, or fewer if stopped, and moves to their mean. `stride` is above 0, and is
  /// about the most that a step changes a prize.
  void improve(std::size_t steps, double stride, const Stop& stop);

  [[nodiscard]] Duals duals() const;

  /// At most so many routes, those of least reduced cost.
  [[nodiscard]] std::vector<Column> best_columns(std::size_t most) const;

 private:
  /// A retailer at a depot, where some route has served it from there.
  struct Link {
    std::uint32_t depot = 0;
    std::uint32_t retailer = 0;
  };

  struct SideElement {
    std::uint32_t route = 0;
    std::uint32_t row = 0;
    double element = 0;
  };

  /// All the variables, in groups.
  enum Group { routes, depots, covers, links, openings, sides, group_count };
  using Point = std::array<std::vector<double>, group_count>;

  [[nodiscard]] std::vector<double> link_prizes() const;
  [[nodiscard]] std::vector<double> reduced_costs() const;
  [[nodiscard]] std::vector<double> depot_costs() const;
  [[nodiscard]] double opening_weight() const;
  [[nodiscard]] Point step_sizes(double stride) const;
  void step(const Point& sizes);
  void append(Column column, double share);
  void drop_unpromising_routes();
  void clear_routes();

  const Instance& instance_;
  std::vector<OpeningRow> opening_rows_;
  /// A count has each route as so many retailers. Its multiplier is the price of a whole route, and
  /// so has that much further to go than a retailer's.
  ProgramRows sides_;
  Point at_;
  std::vector<Link> links_;
  std::unordered_map<std::size_t, std::uint32_t> link_numbers_;
  std::vector<Column> columns_;
  ColumnSet known_;  ///< The cheapest order of each route. The program may still have dearer ones.
  std::vector<double> costs_;
  std::vector<std::uint32_t> stops_;  ///< The links of all the routes, one route after another.
  std::vector<std::size_t> starts_ = {0};
  std::vector<SideElement> side_elements_;
};

}  // namespace clrip::exact
