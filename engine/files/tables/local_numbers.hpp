#pragma once

#include <optional>

#include "engine/files/documents/node.hpp"
#include "engine/files/tables/row_cursor.hpp"
#include "engine/files/tables/table_options.hpp"

namespace clrip {

/// Reads a table's numbers, also from text as spreadsheets show it, such as `1.234,5 €`.
///
/// `1,234` alone could be a decimal or a thousand and more. But all texts of a sheet share one
/// decimal sign, so a cell such as `0,5` settles it. Pass the cells to `observe` first, and then to
/// `read`. If neither the options nor any cell gives the sign, `1,234` is an error, and so is
/// `1.234` in a CSV file with another separator than the comma.
class LocalNumbers {
 public:
  LocalNumbers(const TableOptions& options, char separator)
      : sign_(options.decimal),
        is_sign_given_(options.decimal != DecimalSign::unknown),
        option_(options.decimal_option),
        point_is_usual_(separator == ',') {}

  [[nodiscard]] bool knows_sign() const { return sign_ != DecimalSign::unknown; }
  /// Learns the decimal sign from this cell, if it is a text that is a number under only one of the
  /// two. A number that `is_small` has no thousands.
  void observe(const SheetCell& cell, bool is_small = false);

  /// Call this after `observe`. A sheet of typed cells has few numbers as text, so this lets its
  /// other columns tell the sign. Failing that, true numbers with decimals suggest a point.
  void look_further(const Sheet& sheet);

  /// Gives the node the cell's text with a decimal point, and no grouping or currency sign. Text
  /// that is no number stays as it is. Throws InputError if the number is ambiguous or has the
  /// other sign, or the cell is of a kind that is no number.
  void read(const SheetCell& cell, Node& node) const;
  /// The cell's likeliest value, or nothing if it is no number under either sign.
  [[nodiscard]] std::optional<double> value_of(const SheetCell& cell) const;
  /// Whether `read` takes this cell for one of two numbers, with no more than a hint.
  [[nodiscard]] bool guesses_at(const SheetCell& cell) const;

 private:
  void make_plain(Node& node) const;

  DecimalSign sign_;
  bool is_sign_given_;
  std::string_view option_;
  bool point_is_usual_;
  bool has_true_decimals_ = false;
  bool is_sign_guessed_ = false;
};

/// Throws InputError, at the node, for a cell with an error or with a formula that has no value.
void refuse_if_broken(const SheetCell& cell, const Node& node);

}  // namespace clrip
