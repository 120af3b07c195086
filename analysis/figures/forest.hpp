#pragma once

// A forest plot: a row for each comparison, with its effect and interval on a shared axis. The page
// and gnuplot each draw it from this one description.

#include <optional>
#include <string>
#include <vector>

#include "analysis/figures/figure.hpp"
#include "analysis/statistics/intervals.hpp"

namespace clrip {

struct Forest {
  /// Each has a colour and a marker of its own, and the row's `status` says it in words.
  enum class Tone { favourable, unfavourable, between, open };

  struct Row {
    std::string name;
    std::string status;
    Tone tone = Tone::open;
    std::string aside = {};                 ///< A few words that qualify the status.
    std::vector<std::string> details = {};  ///< Lines below the name.
    std::string figures = {};               ///< The marks as numbers.
    std::string axis = {};                  ///< Its title; empty for a row without marks.
    std::optional<double> effect = std::nullopt;
    std::optional<Interval> interval = std::nullopt;
    double margin = 0;
    std::optional<double> reported = std::nullopt;
    std::string anchor = {};  ///< The id of its evidence in the page, if it has any.
  };

  /// The rows that share an axis, which takes in 0 and all their marks.
  struct Panel {
    std::string axis;
    std::vector<const Row*> rows = {};
    Interval range = {};
    std::vector<double> ticks = {};
  };

  /// What the legend calls each kind of mark; empty where no row has one.
  struct Legend {
    std::string effect;
    std::string margin = {};
    std::string reported = {};
  };

  std::string title;
  std::string caption;
  Legend legend;
  std::vector<Row> rows = {};
  Figure figure = {};  ///< For its files; see `figure_of`.

  /// In the order of their first rows. A row without marks stays with the row before it.
  [[nodiscard]] std::vector<Panel> panels() const;
};

Figure figure_of(const Forest& forest, const std::string& name);

}  // namespace clrip
