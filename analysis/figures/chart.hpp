#pragma once

// Builds a gnuplot figure from series of points.

#include <optional>
#include <string>
#include <vector>

#include "analysis/figures/figure.hpp"

namespace clrip {

/// The colours that can be told apart. The first is that of a recommended setting.
inline constexpr std::size_t most_series = 7;
/// Black, for a series that is no one setting's.
inline constexpr std::size_t neutral_colour = most_series;

/// One named line or set of points in a chart.
struct Series {
  /// In order: error bars; a line in a shaded band; a staircase; a dashed black line; open circles;
  /// outlined markers; small dots, for the many that only a tooltip names.
  enum class Look { intervals, band, steps, reference, published, points, crowd };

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
  std::size_t colour = neutral_colour;
  bool stands_out = false;
};

/// Lines over two axes, which is most of the report's figures.
struct Chart {
  std::string x_label;
  std::string y_label;
  std::vector<Series> series = {};
  /// Labels for an x axis that is not numeric. A mark at x = 0 stands at the first label, and so
  /// on. Labels that do not fit below the plot stand at its left, and the axes change places.
  std::vector<std::string> categories = {};
  bool joins_points = true;
  bool log_x = false;
  bool log_y = false;

  /// Appends this chart to `figures`, unless it would show only two points or flat lines.
  void add_to(std::vector<Figure>& figures, const std::string& name,
              const std::string& caption) const;
};

/// A mark at the mean of the values. Its bar is the 95% interval of that mean, or their range where
/// they are too few for a test, and ends at `least`. Needs at least one value.
Series::Mark mark_of(double x, const std::vector<double>& values, double least);

/// What `mark_of` draws for so many values: "ranges" or "95% intervals".
std::string bars_for(std::size_t values);

}  // namespace clrip
