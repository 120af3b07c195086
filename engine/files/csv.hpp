#pragma once

// Reads a CSV table into the same Nodes that a YAML list of maps gives.

#include <functional>
#include <string>
#include <vector>

#include "engine/files/csv_options.hpp"
#include "engine/files/csv_records.hpp"
#include "engine/files/node.hpp"

namespace clrip {

/// A column that the reader wants.
struct CsvColumn {
  /// The titles that the column may have, in order of preference. The first is also its key in each
  /// row. Matching ignores case, spaces and a unit in brackets: "Demand (kg)" is `demand`.
  std::vector<std::string> names;
  bool is_number = true;
  bool is_required = true;
};

/// A table as spreadsheets save it. Finds the separator and the header, and skips titles, empty
/// rows and other columns. The text and the options must outlive it.
class CsvTable {
 public:
  /// Finds the header. Throws InputError if the text has no row, or the header is malformed.
  CsvTable(std::string_view text, const Location& source, std::vector<CsvColumn> columns,
           const CsvOptions& options);

  /// The columns that are needed and not in the header.
  [[nodiscard]] std::vector<std::string> missing_columns() const;

  /// Calls `use` with each row, as a map from the wanted columns' keys to their cells. Empty cells
  /// are left out, and numbers are rewritten in plain form. Throws a located InputError if the
  /// header or a row is malformed, or lacks a required column.
  void for_each_row(const std::function<void(Node)>& use) const;
  /// The same rows as one list, leaving out a last row of totals. Also throws InputError if there
  /// are no rows, or more than `most`.
  [[nodiscard]] Node rows(std::size_t most) const;

 private:
  [[nodiscard]] std::vector<const CsvColumn*> match(const std::vector<std::string>& fields) const;
  [[nodiscard]] bool is_titled(const CsvColumn& column) const;
  void check_header(const std::vector<const CsvColumn*>& matches) const;

  std::vector<CsvColumn> columns_;
  const CsvOptions& options_;
  CsvRecords header_;
};

}  // namespace clrip
