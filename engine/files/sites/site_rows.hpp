#pragma once

// Tells the sites of a table from its other rows, and depots from retailers.

#include <optional>
#include <vector>

#include "engine/files/reading.hpp"
#include "engine/files/sites/site_columns.hpp"
#include "engine/files/tables/titled_table.hpp"

namespace clrip {

/// The positions of the cells by which a row is judged.
struct RowLayout {
  std::optional<std::size_t> id;
  std::vector<std::size_t> position;  ///< The coordinates' columns, if the table has any.
  std::optional<std::size_t> opening_cost;
  std::vector<std::size_t> demands;  ///< One column, or one for each product.
  std::vector<std::size_t> numbers;  ///< Every column of numbers that is read.
  LocalNumbers local;

  /// The column that shows best whether the row has a demand: one with a figure above 0, or else
  /// one that is not empty.
  [[nodiscard]] std::optional<std::size_t> demand_in(const SheetRow& row) const;
};

/// Takes out the rows of totals, and the notes below the last site. Returns a few words on each,
/// such as "line 9 (totals)". Adds a warning for a row that may be a site with its figures missing.
std::vector<std::string> remove_totals_and_notes(std::vector<SheetRow>& rows,
                                                 const RowLayout& layout, Reading& reading);

/// The column, other than those `taken`, in which most rows say that they are a depot or a
/// retailer, and some say each.
std::optional<std::size_t> find_type_column(const std::vector<SheetRow>& rows,
                                            const std::vector<bool>& taken);

/// Keeps the rows of one role in a table that may have both. A row is what its type says. Without
/// one, it is a depot if it has an opening cost, and a retailer if it has a demand, or both.
void keep_role(Role role, std::vector<SheetRow>& rows, std::optional<std::size_t> type,
               const RowLayout& layout, Reading& reading);

}  // namespace clrip
