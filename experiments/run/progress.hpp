#pragma once

#include <cstddef>
#include <set>
#include <string>

namespace clrip {

/// How far a study has come. The stored runs include the failed ones.
struct Progress {
  std::size_t total = 0;
  std::size_t stored = 0;
  std::size_t failed = 0;
  double share_of_effort = 0;
  double seconds = 0;
  bool may_grow = false;                ///< Whether further stages may add to `total`.
  std::string standings = {};           ///< Who leads and what is open, once that is known.
  std::set<std::string> warnings = {};  ///< Sentences on what has slowed the study down.

  /// Such as " 40%  12/30 runs, 1 failed, 8.1 s left".
  [[nodiscard]] std::string text() const;
  /// Such as "[######..........]".
  [[nodiscard]] std::string bar() const;
};

/// Such as "4.2 s" or "1 h 05 min".
std::string duration_text(double seconds);

}  // namespace clrip
