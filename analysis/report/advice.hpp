#pragma once

#include <string>
#include <vector>

#include "analysis/inference/findings.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

inline constexpr std::string_view recommended_suffix = "-recommended.yaml";
inline constexpr std::string_view next_suffix = "-next.yaml";

/// A decision as its reader gets it.
struct Advice {
  /// A short heading, and what there is to say under it.
  struct Point {
    std::string heading;
    std::string text;
  };

  /// A spec to run next.
  struct Spec {
    std::string heading;
    std::string purpose;  ///< A sentence, or nothing.
    std::string suffix;   ///< Of its file's name.
    std::string text;
    std::string file = {};  ///< Once it is written.
  };

  std::string recommended = {};  ///< The setting's name, or empty where there is no verdict.
  std::vector<Point> points = {};
  Table settings = {};  ///< All of them, the cheapest first.
  /// The one that extends the grid, if any, and the one that runs the recommended setting. A study
  /// that is too old has none.
  std::vector<Spec> specs = {};

  /// The first ten rows of `settings`.
  [[nodiscard]] Table best_rows() const;
  [[nodiscard]] bool has_more_rows() const;
  /// Such as "Use eea, grid=5".
  [[nodiscard]] std::string headline() const;
};

/// The analysis must have a decision.
Advice advice_on(const Study& study, const Analysis& analysis);

}  // namespace clrip
