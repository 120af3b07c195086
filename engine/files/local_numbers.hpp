#pragma once

#include "engine/files/csv_options.hpp"
#include "engine/files/node.hpp"

namespace clrip {

/// Reads numbers as spreadsheets show them, such as `1.234,5 €` or `1 234.5`.
///
/// `1,234` alone could be a decimal or a thousand and more. But all cells of a file share one
/// decimal sign, so a cell such as `0,5` settles it. Pass the cells to `observe` first, and then to
/// `make_plain`. If neither the options nor any cell gives the sign, `1,234` is an error, and so is
/// `1.234` unless commas separate the fields.
class LocalNumbers {
 public:
  LocalNumbers(const CsvOptions& options, char separator)
      : sign_(options.decimal),
        option_(options.decimal_option),
        point_is_usual_(separator == ',') {}

  [[nodiscard]] bool knows_sign() const { return sign_ != DecimalSign::unknown; }
  /// Learns the decimal sign from this cell, if the cell is a number under only one of the two.
  void observe(const std::string& text);

  /// Rewrites the cell with a decimal point, and no grouping or currency sign. Leaves text that is
  /// no number as it is. Throws InputError if the number is ambiguous or has the other sign.
  void make_plain(Node& cell) const;

 private:
  DecimalSign sign_;
  std::string_view option_;
  bool point_is_usual_;
};

}  // namespace clrip
