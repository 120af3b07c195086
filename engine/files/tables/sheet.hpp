#pragma once

// What a table holds, whichever kind of file it came from.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/support/location.hpp"

namespace clrip {

/// What a cell was in its file, and so how its text is written.
enum class CellKind : std::uint8_t {
  text,          ///< As typed. It may spell a number, as every number of a CSV file does.
  number,        ///< In plain form, with a decimal point.
  date,          ///< 2026-05-12
  time,          ///< 37:30:00
  error,         ///< #N/A
  uncalculated,  ///< A formula without a value: =A1*10
};

/// A cell that is not empty. Its text is trimmed.
struct SheetCell {
  std::string text;
  std::uint32_t column = 0;  ///< From 0.
  CellKind kind = CellKind::text;
  bool is_merged = false;  ///< Whether it has its value from a cell above, which covers it.

  /// Whether something should stand here that the file does not have.
  [[nodiscard]] bool is_broken() const {
    return kind == CellKind::error || kind == CellKind::uncalculated;
  }
  bool operator==(const SheetCell&) const = default;
};

struct SheetRow {
  std::vector<SheetCell> cells;  ///< By rising column.
  Location where;

  /// These two give an empty cell, or an empty text, where the row has none.
  [[nodiscard]] const SheetCell& cell(std::optional<std::size_t> column) const;
  [[nodiscard]] const std::string& text(std::optional<std::size_t> column) const {
    return cell(column).text;
  }
  [[nodiscard]] std::size_t width() const { return cells.empty() ? 0 : cells.back().column + 1; }
  /// A text for every column up to the last cell.
  [[nodiscard]] std::vector<std::string> texts() const;
};

inline constexpr std::size_t max_columns = 20'000;

/// The cells of a file that knows their kinds. Empty ones take no memory.
class TypedCells {
 public:
  /// One column of a merged range, whose value stands in its first row.
  struct Merge {
    std::size_t first_row = 0;
    std::size_t last_row = 0;
    std::size_t column = 0;
  };

  explicit TypedCells(Location source) : source_(std::move(source)) {}

  /// Rows count from 1, and columns from 0. Control characters become spaces. Throws InputError if
  /// the cell lies before the last one, or past a limit.
  void add(std::size_t row, std::size_t column, CellKind kind, std::string_view text);

  /// Gives a merged range's value to each of its rows that has cells of its own.
  void spread(const std::vector<Merge>& merges);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] std::size_t bytes() const { return texts_.size(); }
  /// These two take a position below `size`. Cells go by row, and then by column.
  [[nodiscard]] std::size_t row_at(std::size_t position) const { return entries_[position].row; }
  [[nodiscard]] SheetCell at(std::size_t position) const;

 private:
  struct Entry {
    std::uint32_t row;
    std::uint16_t column;
    CellKind kind;
    bool is_merged;
    std::uint32_t start;  ///< In `texts_`.
    std::uint32_t length;

    [[nodiscard]] std::pair<std::size_t, std::size_t> place() const { return {row, column}; }
  };

  Location source_;
  std::vector<Entry> entries_;
  std::string texts_;
};

/// A CSV file, one sheet of a workbook, the points of a GeoJSON file, or a table in memory.
struct Sheet {
  /// A CSV file stays text, since only its reader can tell which separator gives a header.
  std::variant<std::string, TypedCells> content;
  Location source;
  std::string name = {};  ///< Its name in a workbook.
  /// Where each row came from; empty where it is that same line of the source.
  std::vector<Location> lines = {};
  std::vector<std::string> warnings = {};  ///< For whoever uses this sheet to pass on.
  std::string coordinate_system = {};      ///< As the file names it, if it does.

  [[nodiscard]] bool is_csv() const { return std::holds_alternative<std::string>(content); }
  [[nodiscard]] Location at_line(std::size_t line) const {
    return line > 0 && line <= lines.size() ? lines[line - 1] : source.at_line(line);
  }
};

}  // namespace clrip
