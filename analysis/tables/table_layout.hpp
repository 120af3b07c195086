#pragma once

// Fits a table to the room that a terminal, a page of LaTeX or a printed page has for it.

#include <string>
#include <string_view>
#include <vector>

#include "analysis/tables/table.hpp"

namespace clrip {

/// In any unit.
using WidthOf = double (*)(std::string_view text);

/// Breaks at spaces, and within a word only where that is wider than the room. There is always at
/// least one line.
std::vector<std::string> lines_of(std::string_view text, double room, WidthOf width_of);

/// The table as readers get it: one table for each block, without the columns that are only for CSV
/// or say nothing. The first has the title, and the last the notes.
std::vector<Table> blocks_of(const Table& table);

/// The lengths are in the unit of `width_of`.
struct Ruler {
  WidthOf width_of;
  double room = 0;
  double gap = 0;   ///< Between two columns.
  double bold = 1;  ///< How many times wider a marked cell is.
};

/// Some columns of a table, which fit the room once their texts are broken to these widths.
struct TablePart {
  std::vector<std::size_t> columns = {};
  std::vector<double> widths = {};
  bool breaks_cells = false;  ///< Not just titles.
};

/// First breaks the titles, and then long texts. If that is not enough, there are several parts,
/// which each repeat the key columns. The columns of a group stay together.
std::vector<TablePart> parts_of(const Table& table, const Ruler& ruler);

/// Neighbouring columns that have one heading. A column without a heading stands alone.
struct ColumnGroup {
  std::string heading;
  std::size_t first = 0;  ///< Among the columns given.
  std::size_t count = 1;
};

std::vector<ColumnGroup> groups_of(const Table& table, const std::vector<std::size_t>& columns);

/// A column's title without its group's heading.
std::string own_title(const Table& table, std::size_t column);

}  // namespace clrip
