#pragma once

#include "engine/files/csv_options.hpp"
#include "engine/files/node.hpp"

namespace clrip {

/// Reads numbers as spreadsheets show them, such as `1.234,5 €` or `1 234.5`. The cells of one file
/// share one decimal sign, which the options give or some cell shows. Without either, `1,234` is an
/// InputError, and so is `1.234` unless commas separate the fields.
class LocalNumbers {
 public:
  LocalNumbers(const CsvOptions& options, char separator)
      : sign_(options.decimal),
        option_(options.decimal_option),
        point_is_usual_(separator == ',') {}

  [[nodiscard]] bool knows_sign() const { return sign_ != DecimalSign::unknown; }
  void observe(const std::string& text);

  /// Leaves text that is no number as it is.
  void make_plain(Node& cell) const;

 private:
  DecimalSign sign_;
  std::string_view option_;
  bool point_is_usual_;
};

}  // namespace clrip
