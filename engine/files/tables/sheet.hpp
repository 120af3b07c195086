#pragma once

// Every kind of table is turned into CSV text first, so that one reader serves them all.

#include <string>
#include <string_view>
#include <vector>

#include "engine/files/tables/table_options.hpp"
#include "engine/support/location.hpp"

namespace clrip {

/// A CSV file, one sheet of a workbook, or the points of a GeoJSON file.
struct Sheet {
  std::string text;
  Location source;
  std::string name = {};  ///< Its name in a workbook.
  /// Where each line of the text came from; empty where it is that same line of the source.
  std::vector<Location> lines = {};
  /// The sign that the text was written with, where clrip wrote it.
  DecimalSign decimal = DecimalSign::unknown;
  std::size_t hidden_rows = 0;

  [[nodiscard]] Location at_line(std::size_t line) const {
    return line > 0 && line <= lines.size() ? lines[line - 1] : source.at_line(line);
  }
};

/// Writes a Sheet's text from cells that are known to be numbers or text. A text may spell a number
/// with a decimal comma, and the true numbers then get one too.
class SheetWriter {
 public:
  explicit SheetWriter(Location source) : sheet_{.text = "", .source = std::move(source)} {}

  /// Moves to a cell, counted from 1. Throws InputError if that lies before the last one, or the
  /// text has grown past the limit on files.
  void move_to(std::size_t row, std::size_t column);
  void write_text(std::string_view text);
  void write_number(double number);

  /// `given` is the decimal sign that the user has named, if any.
  Sheet finish(DecimalSign given) &&;

 private:
  Sheet sheet_;
  std::size_t row_ = 1;
  std::size_t column_ = 1;
  bool is_cell_taken_ = false;
  bool shows_comma_ = false;
  bool shows_point_ = false;
};

}  // namespace clrip
