#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/files/csv_options.hpp"
#include "engine/files/csv_records.hpp"
#include "engine/files/node.hpp"

namespace clrip {

struct CsvColumn {
  /// The first is the key it gets. Headers match whatever their case, spaces or unit in brackets.
  std::vector<std::string> names;
  bool is_number = true;
  bool is_required = true;
};

/// A table as spreadsheets save it. Finds the separator and the header, and skips titles, empty
/// rows and other columns. The text and the options must outlive it.
class CsvTable {
 public:
  CsvTable(std::string_view text, const Location& source, std::vector<CsvColumn> columns,
           const CsvOptions& options);

  /// The columns that are needed and not in the header.
  [[nodiscard]] std::vector<std::string> missing_columns() const;

  /// Each row as a map of the wanted columns, without its empty cells. Throws a located InputError.
  void for_each_row(const std::function<void(Node)>& use) const;
  /// The same rows as a list, without a last row of totals.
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
