#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

namespace clrip {

/// Where a piece of input came from: a file and line, or a command-line flag (line 0).
class Location {
 public:
  Location() = default;
  /// An empty source is one that is not known.
  explicit Location(std::string source)
      : source_(source.empty() ? nullptr : std::make_shared<const std::string>(std::move(source))) {
  }

  [[nodiscard]] Location at_line(std::size_t line) const;
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] std::string name() const { return source_ ? *source_ : ""; }

  /// Returns "source:line: cause", leaving out the line or the source where it is not known.
  [[nodiscard]] std::string describe(std::string_view cause) const;

  /// Throws InputError with the text that `describe` gives.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::shared_ptr<const std::string> source_;
  std::size_t line_ = 0;
};

}  // namespace clrip
