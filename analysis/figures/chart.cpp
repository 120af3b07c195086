#include "analysis/figures/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/intervals.hpp"
#include "analysis/tables/table_layout.hpp"
#include "engine/support/text.hpp"
#include "experiments/distributions.hpp"

namespace clrip {
namespace {

using Look = Series::Look;

/// Lines often coincide. Each but the first has gaps at a period of its own, through which the
/// earlier ones show.
constexpr std::array<const char*, most_series> line_dashes = {
    "solid", "(14,5)", "(6,4)", "(2,3)", "(9,4,2,4)", "(4,7)", "(18,4,4,4)"};
/// By colour. An outline cannot hide a mark that lies in the same place.
constexpr std::array<int, most_series + 1> outlined_markers = {6, 4, 8, 12, 10, 2, 14, 1};

/// A line that rises or falls by less than this share of its axis looks flat.
constexpr double least_visible_change = 0.03;

/// Costs keep their cents, and small figures get three digits.
std::string number_text(double value) {
  return std::abs(value) < 1 ? fmt::format("{:.3g}", value)
                             : format_number(std::round(100 * value) / 100);
}

/// Leaves a margin round the marks, and gives a flat series some room.
std::string range_of(char axis, double low, double high, bool is_logarithmic) {
  const double margin = std::max({0.05 * (high - low), 1e-4 * std::abs(high), 1e-6});
  if (!is_logarithmic)
    return fmt::format("set {}range [{:.9g}:{:.9g}]\n", axis, low - margin, high + margin);
  // Below two decades there would be too few labels at the powers of ten alone.
  std::vector<std::string> labels;
  for (int power = -9; high <= 100 * low && power <= 9; ++power) {
    for (const int digit : {1, 2, 5}) {
      const double value = digit * std::pow(10, power);
      if (value > low / 3 && value < 3 * high) labels.push_back(fmt::format("{:g}", value));
    }
  }
  if (high < 3 * low) labels = {fmt::format("{:.3g}", low), fmt::format("{:.3g}", high)};
  const std::string tics =
      labels.empty() ? "" : fmt::format("set {}tics ({})\n", axis, join(labels, ", "));
  return fmt::format("set logscale {0}\nset format {0} '%g'\n{1}set {0}range [{2:.9g}:{3:.9g}]\n",
                     axis, tics, low / 1.2, high * 1.2);
}

/// The legend stands above the plot. Long names get fewer columns, and widen the figure if they
/// must. Each row adds height.
std::string make_room_for_legend(std::size_t entries, int widest_name, Figure& figure) {
  constexpr int sample_width = 70;
  constexpr int row_height = 23;
  if (widest_name == 0) return "unset key\n";
  figure.width = std::max(figure.width, widest_name + sample_width);
  // gnuplot spaces the columns as if every letter were a wide one.
  const int columns = std::clamp(figure.width / (3 * widest_name / 2 + sample_width), 1, 4);
  const int rows = (static_cast<int>(entries) + columns - 1) / columns;
  figure.height += row_height * rows;
  return fmt::format(
      "set key at screen 0,0.99 top left vertical maxrows {} Left reverse samplen 3\n"
      "set tmargin at screen {:.3f}\n",
      rows, 1 - (row_height * rows + 18.0) / figure.height);
}

class ChartDrawing {
 public:
  explicit ChartDrawing(const Chart& chart) : chart_(chart) {
    for (const Series& series : chart.series) {
      if (series.marks.empty()) continue;
      drawn_.push_back(&series);
      for (const Series::Mark& mark : series.marks) {
        xs_.push_back(mark.x);
        ys_.insert(ys_.end(), {mark.low, mark.high});
      }
    }
    const double room =
        plot_width / static_cast<double>(std::max<std::size_t>(chart.categories.size(), 1));
    is_sideways_ = std::ranges::any_of(chart.categories, [&](const std::string& label) {
      const std::vector<std::string> words = split(printable(label), ' ');
      return text_width(label) > 3 * room ||
             std::ranges::any_of(words,
                                 [&](const std::string& word) { return text_width(word) > room; });
    });
    label_width_ = is_sideways_ ? widest_label : room;
  }

  [[nodiscard]] bool shows_something() const {
    if (drawn_.empty()) return false;
    const auto scaled = [&](double y) { return chart_.log_y ? std::log(y) : y; };
    const auto [lowest, highest] = std::ranges::minmax(ys_);
    const double visible = least_visible_change * (scaled(highest) - scaled(lowest));
    std::set<std::pair<double, double>> points;
    bool changes = false;
    for (const Series* series : drawn_) {
      if (series->look == Look::reference) continue;
      for (const Series::Mark& mark : series->marks) points.emplace(mark.x, mark.y);
      const auto [low, high] = std::ranges::minmax(series->marks, {}, &Series::Mark::y);
      changes = changes || is_scattered(*series) || !chart_.joins_points ||
                scaled(high.y) - scaled(low.y) > visible;
    }
    return points.size() > 2 && changes && !nearly_equal(lowest, highest);
  }

  [[nodiscard]] Figure figure(const std::string& name, const std::string& caption) const {
    Figure figure{name, caption, "", "# x, y, low, high\n"};
    figure.height = plot_height;
    figure.log_x = is_sideways_ ? chart_.log_y : chart_.log_x;
    figure.log_y = !is_sideways_ && chart_.log_y;
    std::vector<std::string> plots;
    double widest_name = 0;
    for (std::size_t i = 0; i < drawn_.size(); ++i) {
      figure.data += "# " + printable(drawn_[i]->name) + '\n';
      for (const Series::Mark& mark : drawn_[i]->marks)
        figure.data +=
            fmt::format("{:.6g} {:.9g} {:.9g} {:.9g}\n", mark.x, mark.y, mark.low, mark.high);
      figure.data += "\n\n";
      plots.push_back(plot_of(i) + " title " + gnuplot_text(drawn_[i]->name));
      add_spots(i, figure.spots);
      widest_name = std::max(widest_name, text_width(printable(drawn_[i]->name)));
    }
    figure.commands = is_sideways_ ? sideways_axes(figure) : upright_axes(figure);
    figure.commands += make_room_for_legend(plots.size(), static_cast<int>(widest_name), figure);
    figure.commands += "plot " + join(plots, ", \\\n  ") + '\n';
    return figure;
  }

 private:
  // In pixels.
  static constexpr double plot_width = 480;
  static constexpr int plot_height = 370;
  static constexpr double widest_label = 280;
  static constexpr int line_height = 22;

  static bool is_scattered(const Series& series) {
    return series.look == Look::points || series.look == Look::crowd;
  }

  [[nodiscard]] std::string upright_axes(Figure& figure) const {
    std::size_t lines = 1;
    for (const std::string& label : chart_.categories)
      lines = std::max(lines, lines_of(printable(label), label_width_, text_width).size());
    figure.height += line_height * static_cast<int>(lines - 1);
    // gnuplot leaves room for only one line of labels, so empty lines move the title down.
    std::string lower;
    for (std::size_t line = 1; line < lines; ++line) lower += R"(" \n".)";
    return fmt::format("set xlabel {}\nset ylabel {}\n",
                       lower + gnuplot_lines(chart_.x_label, plot_width),
                       gnuplot_lines(chart_.y_label, plot_height - 60)) +
           (chart_.categories.empty()
                ? range_of('x', std::ranges::min(xs_), std::ranges::max(xs_), chart_.log_x)
                : labelled_tics('x', chart_.categories, label_width_)) +
           range_of('y', std::ranges::min(ys_), std::ranges::max(ys_), chart_.log_y);
  }

  [[nodiscard]] std::string sideways_axes(Figure& figure) const {
    double widest = 0;
    std::size_t lines = 1;
    for (const std::string& label : chart_.categories) {
      widest = std::max(widest, std::min(text_width(printable(label)), label_width_));
      lines = std::max(lines, lines_of(printable(label), label_width_, text_width).size());
    }
    const std::size_t rows = chart_.categories.size();
    figure.height = 90 + (line_height * static_cast<int>(lines) + 12) * static_cast<int>(rows);
    return fmt::format(
               "set xlabel {}\nunset grid\nset grid xtics lt 1 lw 0.6 lc rgb '#DDDDDD'\n"
               "set lmargin at screen {:.3f}\n{}set yrange [{}:-0.5]\n",
               gnuplot_lines(chart_.y_label, figure.width - widest), (widest + 20) / figure.width,
               labelled_tics('y', chart_.categories, label_width_),
               static_cast<double>(rows) - 0.5) +
           range_of('x', std::ranges::min(ys_), std::ranges::max(ys_), chart_.log_y);
  }

  /// Error bars at one x stand a little apart, or they would hide each other. A published figure
  /// stays with the bar before it.
  [[nodiscard]] double shift_of(std::size_t index) const {
    const auto bars_among = [&](std::size_t count) {
      return static_cast<double>(
          std::ranges::count(std::span(drawn_).first(count), Look::intervals, &Series::look));
    };
    if (chart_.log_x || drawn_[index]->look == Look::reference ||
        drawn_[index]->marks.size() == 1 || bars_among(drawn_.size()) < 2)
      return 0;
    const double step = 0.012 * (std::ranges::max(xs_) - std::ranges::min(xs_));
    return step * (bars_among(index + 1) - (bars_among(drawn_.size()) + 1) / 2);
  }

  /// One series' part of the `plot` command, up to its title.
  [[nodiscard]] std::string plot_of(std::size_t index) const {
    const Series& series = *drawn_[index];
    const double shift = shift_of(index);
    const std::string x = shift == 0 ? "1" : fmt::format("($1 + {:.4g})", shift);
    const std::string source =
        fmt::format("data index {} using {}", index, is_sideways_ ? "2:" + x : x + ":2");
    const std::string line =
        fmt::format("lt {}{}", series.colour + 1, series.stands_out ? " lw 3.5" : "");
    const char* dashes = line_dashes.at(series.stands_out ? 0 : series.colour % most_series);
    const auto twins =
        std::ranges::count_if(std::span(drawn_).first(index), [&](const Series* other) {
          return other->colour == series.colour && other->look == series.look &&
                 series.marks.size() > 1;
        });
    switch (series.look) {
      case Look::intervals:
        return fmt::format("{}:3:4 with {}error{} {}{}", source, is_sideways_ ? 'x' : 'y',
                           chart_.joins_points ? "lines" : "bars", line,
                           twins == 0 ? "" : fmt::format(" dt {} pt {}", twins + 1, 2 * twins + 2));
      case Look::band:
        return fmt::format(
            "data index {} using 1:3:4 with filledcurves fs transparent solid 0.15 noborder lt {} "
            "notitle, \\\n  {} with lines {} dt {}",
            index, series.colour + 1, source, line, dashes);
      case Look::steps:
        return fmt::format("{} with steps {} dt {}{}", source, line, dashes,
                           series.colour == neutral_colour ? " lw 1" : "");
      case Look::published:
        return fmt::format("{} with {}points {} pt 6 ps 1.3{}", source,
                           chart_.joins_points ? "lines" : "", line,
                           chart_.joins_points ? " dt 2" : "");
      case Look::points:
        return fmt::format("{} with points {} pt {} ps 1.2", source, line,
                           series.stands_out ? 7 : outlined_markers.at(series.colour));
      case Look::crowd:
        return fmt::format("{} with points lc rgb '#666666' lw 1.5 pt {} ps 0.6", source,
                           series.stands_out ? 7 : 6);
      case Look::reference:
        break;
    }
    return source + " with lines lc rgb 'black' lw 1.5 dt 2";
  }

  [[nodiscard]] std::string text_of(const Series& series, const Series::Mark& from,
                                    const Series::Mark& to) const {
    const auto x_text = [&](double x) {
      return chart_.categories.empty()
                 ? number_text(x)
                 : chart_.categories.at(static_cast<std::size_t>(std::lround(x)));
    };
    const auto stretch = [](const std::string& first, const std::string& last) {
      return first == last ? first : first + " to " + last;
    };
    const std::string& name = &from != &to || from.name.empty() ? series.name : from.name;
    std::string text = fmt::format("{}{}: {}\n{}: {}", name.empty() ? "" : name + '\n',
                                   chart_.x_label, stretch(x_text(from.x), x_text(to.x)),
                                   chart_.y_label, stretch(number_text(from.y), number_text(to.y)));
    if (&from == &to && from.low < from.high)
      text += fmt::format(" ({} to {})", number_text(from.low), number_text(from.high));
    return text;
  }

  /// Each marker and each stretch of a line gets one, or it would be described by its neighbour's.
  void add_spots(std::size_t index, std::vector<Spot>& spots) const {
    const Series& series = *drawn_[index];
    const auto place = [&, shift = shift_of(index)](const Series::Mark& mark) {
      return is_sideways_ ? std::array{mark.y, mark.x + shift} : std::array{mark.x + shift, mark.y};
    };
    const bool is_line =
        series.look == Look::band || series.look == Look::steps || series.look == Look::reference;
    for (std::size_t i = 0; i < series.marks.size(); ++i) {
      const Series::Mark& mark = series.marks[i];
      const auto [x, y] = place(mark);
      if (!is_line) spots.push_back({x, y, text_of(series, mark, mark)});
      if (i + 1 == series.marks.size() || is_scattered(series) || !(is_line || chart_.joins_points))
        continue;
      const Series::Mark& next = series.marks[i + 1];
      const Series::Mark end = series.look == Look::steps ? Series::Mark{next.x, mark.y} : next;
      if (end.x != mark.x) spots.push_back({x, y, text_of(series, mark, end), {place(end)}});
      if (end.y != next.y)
        spots.push_back({place(end)[0], y, text_of(series, end, next), {place(next)}});
    }
  }

  const Chart& chart_;
  std::vector<const Series*> drawn_;
  std::vector<double> xs_;
  std::vector<double> ys_;
  bool is_sideways_ = false;
  double label_width_ = 0;  ///< Of a category.
};

}  // namespace

void Chart::add_to(std::vector<Figure>& figures, const std::string& name,
                   const std::string& caption) const {
  if (const ChartDrawing drawing(*this); drawing.shows_something())
    figures.push_back(drawing.figure(name, caption));
}

Series::Mark mark_of(double x, const std::vector<double>& values, double least) {
  const auto [low, high] = std::ranges::minmax(values);
  const Interval range{low, high};
  const Interval bar = values.size() < fewest_pairs ? range : mean_interval(values).value_or(range);
  const double centre = mean(values);
  return {x, centre, std::max(bar.low, std::min(least, centre)), bar.high};
}

std::string bars_for(std::size_t values) {
  return values < fewest_pairs ? "ranges" : "95% intervals";
}

}  // namespace clrip
