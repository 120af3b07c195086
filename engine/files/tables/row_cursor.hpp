#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/files/tables/sheet.hpp"

namespace clrip {

/// One row of a table. Its fields are trimmed, and it has no empty ones at its end.
struct SheetRow {
  std::vector<std::string> fields;
  Location where;

  /// Empty where there is no such field.
  [[nodiscard]] const std::string& cell(std::optional<std::size_t> position) const;
  /// Throws InputError where the record is wider than its header.
  void check_width(std::size_t header) const;
};

/// A cursor over the records of a sheet (RFC 4180). The sheet must outlive it. A copy reads on
/// independently from the same record, which allows a second pass.
class RowCursor {
 public:
  RowCursor(const Sheet& sheet, char separator)
      : sheet_(&sheet), rest_(sheet.text), separator_(separator) {}

  /// Finds the separator and the header together, and returns a cursor that stands on the header.
  /// It splits the first rows with each possible separator, and takes the row that `score` rates
  /// highest; the first one tried wins a tie. Throws InputError if the text has no row, or that row
  /// is malformed.
  static RowCursor at_header(
      const Sheet& sheet, const std::function<std::size_t(const std::vector<std::string>&)>& score);

  /// Moves to the next record that is not empty, or returns false at the end. Throws InputError at
  /// a malformed one.
  bool next();

  [[nodiscard]] const SheetRow& record() const { return record_; }
  [[nodiscard]] const std::vector<std::string>& fields() const { return record_.fields; }
  [[nodiscard]] const Location& where() const { return record_.where; }
  [[nodiscard]] char separator() const { return separator_; }

 private:
  /// Like `next`, but only notes a fault in `flaw_`, since `at_header` also tries wrong separators.
  bool advance();
  bool read_field();

  const Sheet* sheet_;
  std::string_view rest_;
  char separator_;
  SheetRow record_;
  std::size_t next_line_ = 1;
  const char* flaw_ = nullptr;
};

}  // namespace clrip
