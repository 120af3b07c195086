#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/support/location.hpp"

namespace clrip {

/// Splits a text into records of trimmed fields, by RFC 4180. A copy goes on from the same record.
class CsvRecords {
 public:
  CsvRecords(std::string_view text, char separator, Location source)
      : rest_(text), separator_(separator), source_(std::move(source)) {}

  /// Stands at the header: of the first rows under each separator, the earliest that scores
  /// highest. Throws InputError where the file has no row.
  static CsvRecords at_header(
      std::string_view text, const Location& source,
      const std::function<std::size_t(const std::vector<std::string>&)>& score);

  /// Skips empty records, and throws InputError at a malformed one.
  bool next();
  /// Throws InputError where the record is wider than its header.
  void check_width(std::size_t header) const;

  /// Without the empty ones at the end.
  [[nodiscard]] const std::vector<std::string>& fields() const { return fields_; }
  [[nodiscard]] Location where() const { return source_.at_line(line_); }
  [[nodiscard]] char separator() const { return separator_; }

 private:
  bool advance();
  bool read_field();

  std::string_view rest_;
  char separator_;
  Location source_;
  std::vector<std::string> fields_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  const char* flaw_ = nullptr;
};

}  // namespace clrip
