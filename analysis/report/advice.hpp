#pragma once

#include <string>
#include <vector>

#include "analysis/inference/findings.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// A decision as its reader gets it.
struct Advice {
  /// A short heading, and what there is to say under it.
  struct Point {
    std::string heading;
    std::string text;
  };

  std::string recommended = {};  ///< The setting's name, or empty where there is no verdict.
  std::vector<Point> points = {};
  Table settings = {};         ///< All of them, the cheapest first.
  std::string spec = {};       ///< Runs the recommended setting. Empty for a study that is too old.
  std::string spec_file = {};  ///< Where that is, once it is written.

  /// The first ten rows of `settings`.
  [[nodiscard]] Table best_rows() const;
  [[nodiscard]] bool has_more_rows() const;
  /// Such as "Use eea, grid=5".
  [[nodiscard]] std::string headline() const;
};

/// The analysis must have a decision.
Advice advice_on(const Study& study, const Analysis& analysis);

}  // namespace clrip
