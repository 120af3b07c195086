#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/figures/figure.hpp"

namespace clrip {

inline constexpr std::size_t most_series = 7;

struct Series {
  enum class Look { intervals, band, steps, reference, published };

  struct Mark {
    double x = 0;
    double y = 0;
    double low = y;
    double high = y;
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
  /// If set, x counts these from 0.
  std::vector<std::string> categories = {};
  bool joins_points = true;
  bool log_x = false;
  bool log_y = false;

  /// Adds the figure, unless there is nothing to draw.
  void add_to(std::vector<Figure>& figures, const std::string& name,
              const std::string& caption) const;
};

/// The mean of the values, with its 95% interval.
Series::Mark mark_of(double x, const std::vector<double>& values);

}  // namespace clrip
