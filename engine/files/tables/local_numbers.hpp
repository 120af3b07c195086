#pragma once

#include <optional>

#include "engine/files/documents/node.hpp"
#include "engine/files/tables/sheet.hpp"

namespace clrip {

/// Reads numbers as spreadsheets show them, such as `1.234,5 €` or `1 234.5`.
///
/// `1,234` alone could be a decimal or a thousand and more. But all cells of a file share one
/// decimal sign, so a cell such as `0,5` settles it. Pass the cells to `observe` first, and then to
/// `make_plain`. If neither the options nor any cell gives the sign, `1,234` is an error, and so is
/// `1.234` unless commas separate the fields.
class LocalNumbers {
 public:
  LocalNumbers(const Sheet& sheet, const TableOptions& options, char separator)
      : sign_(sheet.decimal == DecimalSign::unknown ? options.decimal : sheet.decimal),
        is_sign_given_(options.decimal != DecimalSign::unknown),
        option_(options.decimal_option),
        point_is_usual_(separator == ',') {}

  [[nodiscard]] bool knows_sign() const { return sign_ != DecimalSign::unknown; }
  /// Learns the decimal sign from this cell, if the cell is a number under only one of the two.
  /// A number that `is_small` has no thousands.
  void observe(const std::string& text, bool is_small = false);

  /// Rewrites the cell with a decimal point, and no grouping or currency sign. Leaves text that is
  /// no number as it is. Throws InputError if the number is ambiguous or has the other sign.
  void make_plain(Node& cell) const;
  /// The cell's likeliest value, or nothing if it is no number under either sign.
  [[nodiscard]] std::optional<double> value_of(const std::string& text) const;

 private:
  DecimalSign sign_;
  bool is_sign_given_;
  std::string_view option_;
  bool point_is_usual_;
};

/// The decimal sign under which alone the text is a number, if there is one.
DecimalSign sign_shown_by(std::string_view text);

}  // namespace clrip
