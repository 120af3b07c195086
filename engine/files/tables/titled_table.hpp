#pragma once

// Reads a table into the same Nodes that a YAML list of maps gives.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/files/tables/column_titles.hpp"
#include "engine/files/tables/local_numbers.hpp"
#include "engine/files/tables/row_cursor.hpp"
#include "engine/model/geometry.hpp"

namespace clrip {

/// A table as spreadsheets save it. Finds the separator and the header, and skips titles, empty
/// rows and other columns. The sheet and the options must outlive it.
class TitledTable {
 public:
  /// Finds the header. Throws InputError if the sheet has no row, or the header is malformed.
  TitledTable(const Sheet& sheet, std::vector<WantedColumn> columns, const TableOptions& options);

  /// Matches the header anew, to these columns and with a look at the cells.
  void match_again(std::vector<WantedColumn> columns, const CellCheck& suits);

  [[nodiscard]] const RowCursor& header() const { return header_; }
  [[nodiscard]] const std::vector<std::string>& titles() const { return titles_; }
  /// The row under the header, if that has the columns' units and no figures; else an empty row.
  [[nodiscard]] const SheetRow& units() const { return units_; }
  [[nodiscard]] const std::vector<WantedColumn>& columns() const { return columns_; }
  [[nodiscard]] const std::vector<ColumnMatch>& matches() const { return matches_; }
  /// The position of the title that serves as this key, if one does.
  [[nodiscard]] std::optional<std::size_t> position_of(std::string_view key) const;

  /// The columns that are needed and not in the header.
  [[nodiscard]] std::vector<std::string> missing_columns() const;
  /// Throws InputError if a column is missing, misspelt, or could be either of two.
  void check_header() const;

  /// The rows below the header, other than its units and its repeats. Throws InputError if one is
  /// malformed, or there are none, or more than `most`.
  [[nodiscard]] std::vector<SheetRow> rows(std::size_t most) const;

  /// Reads the wanted columns until some cell shows which decimal sign they use.
  [[nodiscard]] LocalNumbers numbers() const;

  /// A map from the wanted columns' keys to their cells. Empty cells are left out, and numbers are
  /// rewritten in plain form. Throws InputError if the row is too wide, lacks a required cell,
  /// or has one that cannot be read.
  [[nodiscard]] Node node_of(const SheetRow& row, const LocalNumbers& numbers) const;

  /// Checks the header, and calls `use` with each row.
  void for_each_row(const std::function<void(Node)>& use) const;

 private:
  [[nodiscard]] std::optional<std::size_t> position_at(std::size_t column) const;
  [[nodiscard]] bool is_needed(const WantedColumn& column) const;
  [[nodiscard]] bool has_only_units(const SheetRow& row) const;
  [[nodiscard]] bool is_data(const SheetRow& row) const;
  [[nodiscard]] std::string option_hint(const std::string& key) const;

  const Sheet& sheet_;
  std::vector<WantedColumn> columns_;
  const TableOptions& options_;
  RowCursor header_;
  std::vector<std::string> titles_;
  std::vector<ColumnMatch> matches_;
  SheetRow units_;
};

/// Whether a cell is empty, or says that there is nothing, as "-" and "n/a" do.
bool is_blank(std::string_view cell);
/// Two kinds of those: a spreadsheet shows 0 as a dash, but "n/a" is a figure that nobody knows.
bool is_empty_or_dash(std::string_view cell);
bool is_unknown(std::string_view cell);
bool has_digit(std::string_view cell);

}  // namespace clrip
