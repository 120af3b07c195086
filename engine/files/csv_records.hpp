#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/support/location.hpp"

namespace clrip {

/// A cursor over the records of a CSV text (RFC 4180), with each field trimmed. The text must
/// outlive it. A copy reads on independently from the same record, which allows a second pass.
class CsvRecords {
 public:
  CsvRecords(std::string_view text, char separator, Location source)
      : rest_(text), separator_(separator), source_(std::move(source)) {}

  /// Finds the separator and the header together, and returns a cursor that stands on the header.
  /// It splits the first rows with each possible separator, and takes the row that `score` rates
  /// highest; the first one tried wins a tie. Throws InputError if the text has no row, or that row
  /// is malformed.
  static CsvRecords at_header(
      std::string_view text, const Location& source,
      const std::function<std::size_t(const std::vector<std::string>&)>& score);

  /// Moves to the next record that is not empty, or returns false at the end. Throws InputError at
  /// a malformed one.
  bool next();
  /// Throws InputError where the record is wider than its header.
  void check_width(std::size_t header) const;

  /// The current record's fields, without any empty ones at its end.
  [[nodiscard]] const std::vector<std::string>& fields() const { return fields_; }
  [[nodiscard]] Location where() const { return source_.at_line(line_); }
  [[nodiscard]] char separator() const { return separator_; }

 private:
  /// Like `next`, but only notes a fault in `flaw_`, since `at_header` also tries wrong separators.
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
