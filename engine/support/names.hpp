#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace clrip {

/// How files spell the values of an enum, in the order of the enum.
template <class Enum, std::size_t count>
struct Names {
  std::array<std::string_view, count> spellings;

  [[nodiscard]] std::string of(Enum value) const {
    return std::string(spellings.at(static_cast<std::size_t>(value)));
  }

  /// Empty for any other text, so that the caller must say what is wrong with it.
  [[nodiscard]] std::optional<Enum> find(std::string_view text) const {
    for (std::size_t i = 0; i < count; ++i) {
      if (spellings[i] == text) return static_cast<Enum>(i);
    }
    return std::nullopt;
  }

  [[nodiscard]] std::vector<std::string> all() const {
    return {spellings.begin(), spellings.end()};
  }
};

}  // namespace clrip
