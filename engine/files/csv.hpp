#pragma once

#include <string>
#include <vector>

#include "engine/files/local_numbers.hpp"

namespace clrip {

struct CsvColumn {
  /// The first is the key it gets. Headers match whatever their case, spaces or unit in brackets.
  std::vector<std::string> names;
  bool is_number = true;
  bool is_required = true;
};

/// A table as spreadsheets save it, as a list of maps of the wanted columns; empty cells are left
/// out. Finds the separator and the header, and skips titles, empty rows and other columns.
Node parse_csv_table(const std::string& text, const Location& source,
                     const std::vector<CsvColumn>& columns,
                     DecimalSign sign = DecimalSign::unknown);

}  // namespace clrip
