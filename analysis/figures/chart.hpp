#pragma once

// Builds a gnuplot figure from series of points.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/figures/figure.hpp"

namespace clrip {

inline constexpr std::size_t most_series = 7;

/// One named line or set of points in a chart.
struct Series {
  /// In order: error bars; a line in a shaded band; a staircase; a dashed black line; open circles;
  /// plain points; large points.
  enum class Look { intervals, band, steps, reference, published, points, highlight };

  /// A point, with the ends of its interval on the y axis.
  struct Mark {
    double x = 0;
    double y = 0;
    double low = y;
    double high = y;
    std::string name = {};  ///< Where the series' name does not say which point it is.
  };

  std::string name;
  Look look = Look::intervals;
  std::vector<Mark> marks = {};
  /// Counts from 0. By default each series has the next colour.
  std::optional<std::size_t> colour = std::nullopt;
};

/// Lines over two axes, which is most of the report's figures.
struct Chart {
  std::string x_label;
  std::string y_label;
  std::vector<Series> series = {};
  /// Labels for an x axis that is not numeric. A mark at x = 0 stands at the first label, and so
  /// on.
  std::vector<std::string> categories = {};
  bool joins_points = true;
  bool log_x = false;
  bool log_y = false;

  /// Appends this chart to `figures`, unless no series has a mark.
  void add_to(std::vector<Figure>& figures, const std::string& name,
              const std::string& caption) const;
};

/// About how many pixels a line of text takes in a figure, erring on the wide side.
int text_width(std::string_view text);

/// A mark at the mean of the values, with the 95% interval of that mean. Needs at least one value.
Series::Mark mark_of(double x, const std::vector<double>& values);

}  // namespace clrip
