#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/files/documents/node.hpp"

namespace clrip {

struct WordLine {
  std::vector<std::string> words;
  Location where;
  bool has_colon = false;

  /// The word as a value named `what`. Throws InputError if the line is too short.
  [[nodiscard]] Node word(std::size_t index, const std::string& what) const;
};

/// Hands out the lines of a text that have any words. The text must outlive it.
class WordLines {
 public:
  enum class Colons { as_letters, as_spaces };

  WordLines(std::string_view text, Location source, Colons colons)
      : rest_(text), source_(std::move(source)), colons_(colons) {}

  /// Returns nothing at the end. Throws InputError for a line past the limit.
  std::optional<WordLine> next();

  /// The last line read.
  [[nodiscard]] Location where() const { return source_.at_line(line_); }

 private:
  std::string_view rest_;
  Location source_;
  Colons colons_;
  std::size_t line_ = 0;
};

}  // namespace clrip
