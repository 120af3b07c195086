#pragma once

#include <functional>
#include <string_view>

#include "engine/files/tables/sheet.hpp"

namespace clrip {

/// Goes down the rows of a sheet, and splits those of a CSV file as RFC 4180 says. The sheet must
/// outlive it. A copy reads on independently from the same row, which allows a second pass.
class RowCursor {
 public:
  explicit RowCursor(const Sheet& sheet, char separator = ',');

  /// Returns a cursor that stands on the header: of the first rows, the one that `score` rates
  /// highest. A CSV file is tried with each possible separator, and the first try wins a tie.
  /// Throws InputError if the sheet has no row, or that row is malformed.
  static RowCursor at_header(const Sheet& sheet,
                             const std::function<std::size_t(const SheetRow&)>& score);

  /// Moves to the next row that is not empty, or returns false at the end. Throws InputError at a
  /// malformed one.
  bool next();

  /// Throws InputError where the row is wider than its header.
  void check_width(const SheetRow& row, std::size_t header) const;

  [[nodiscard]] const SheetRow& row() const { return row_; }
  [[nodiscard]] const Location& where() const { return row_.where; }
  [[nodiscard]] char separator() const { return separator_; }

 private:
  /// Like `next`, but only notes a fault in `flaw_`, since `at_header` also tries wrong separators.
  bool advance();
  bool advance_in(const TypedCells& cells);
  bool read_field(std::size_t column);
  bool give_up(const char* flaw);

  const Sheet* sheet_;
  SheetRow row_;
  std::size_t next_cell_ = 0;  ///< Of typed cells. The rest is for CSV.
  std::string_view rest_;
  char separator_;
  std::size_t next_line_ = 1;
  const char* flaw_ = nullptr;
};

}  // namespace clrip
