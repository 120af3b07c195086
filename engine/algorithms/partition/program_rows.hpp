#pragma once

#include "clrip/detail/limits.hpp"
#include "engine/algorithms/partition/column.hpp"
#include "engine/model/side_rows.hpp"
#include "engine/model/validation.hpp"

namespace clrip {

/// More than rounding can move a sum of so many terms, whose absolute values add up to `size`. Each
/// term may itself come from a few operations.
inline double rounding_of_sum(double size, std::size_t terms) {
  return size * static_cast<double>(terms + 32) * 0x1p-51;
}

/// The side rows that can bind, as a linear program takes them. Demand is counted in mean demands,
/// so that its elements are of about the size of the other rows'.
class ProgramRows {
 public:
  struct Row {
    SideRow side;  ///< With a limit that forgives all that the checker does.
    double unit;   ///< What an element of 1 stands for.

    [[nodiscard]] double limit() const { return side.limit / unit; }
  };

  /// A count has `route_element` for each route. The other arguments must outlive it.
  explicit ProgramRows(const Instance& instance, const Origins* origins = nullptr,
                       double route_element = 1)
      : sides_(instance, origins), numbers_(sides_.size(), any_number) {
    const double demand = total_demand(instance);
    for (std::size_t side = 0; side < sides_.size(); ++side) {
      Row row{sides_[side], sides_[side].counts_routes() ? 1 / route_element : 1};
      if (row.side.term) {
        if (row.side.is_on_each) continue;
        // The pricer's amounts differ a little from the reference evaluator's.
        row.side.limit *= 1 + 1e-9;
        if (row.side.limit > 0)
          row.unit = row.side.limit / static_cast<double>(instance.retailers.size());
      } else if (!row.side.is_whole()) {
        if (row.side.limit >= demand) continue;
        row.side.limit = outer_limit(row.side.limit);
        row.unit = demand / static_cast<double>(instance.retailers.size());
      }
      numbers_[side] = rows_.size();
      rows_.push_back(row);
    }
  }

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] const Row& operator[](std::size_t row) const { return rows_[row]; }

  /// Calls `add(row, element)` for each of the column's elements.
  void for_each_element(const Column& column, auto add) const {
    if (rows_.empty()) return;
    RouteUse use = sides_.use_of(column.route, column.vehicle);
    use.amounts = column.amounts;
    sides_.for_each_use(use, [&](std::size_t side, double amount) {
      const std::size_t row = numbers_[side];
      if (row != any_number) add(row, amount / rows_[row].unit);
    });
  }

 private:
  SideRows sides_;
  std::vector<std::size_t> numbers_;  ///< Of each side row here, or `any_number`.
  std::vector<Row> rows_;
};

}  // namespace clrip
