#include "analysis/figures/forest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/tables/table_layout.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

void fit_axis(Forest::Panel& panel) {
  std::vector<double> ends = {0};
  for (const Forest::Row* row : panel.rows) {
    const Interval interval = row->interval.value_or(Interval());
    ends.insert(ends.end(), {row->effect.value_or(0), interval.low, interval.high,
                             row->reported.value_or(0), -row->margin, row->margin});
  }
  std::erase_if(ends, [](double end) { return !std::isfinite(end); });
  const auto [low, high] = std::ranges::minmax(ends);
  const double room = low == high ? 1 : 0.06 * (high - low);
  panel.range = {low - room, high + room};
  constexpr double most_ticks = 6;
  const double least_step = (panel.range.high - panel.range.low) / most_ticks;
  const double decade = std::pow(10, std::floor(std::log10(least_step)));
  double step = 10 * decade;
  for (const int digit : {5, 2, 1}) step = digit * decade >= least_step ? digit * decade : step;
  for (auto i = std::lround(std::ceil(panel.range.low / step));
       static_cast<double>(i) * step <= panel.range.high; ++i)
    panel.ticks.push_back(static_cast<double>(i) * step);
}

/// Lays the figure out in pixels: the names on the left, the marks, and the status on the right.
class ForestDrawing {
 public:
  ForestDrawing(const Forest& forest, const std::string& name)
      : figure_{name, forest.caption, "",
                "# row, effect, low, high, tone, margin, reported, height\n", whole_width} {
    const std::vector<Forest::Panel> panels = forest.panels();
    figure_.height = legend_height;
    for (const Forest::Panel& panel : panels) figure_.height += height_of(panel) + axis_height;
    figure_.commands = fmt::format(
        "unset key\nunset grid\nunset ytics\nset border 1\nset lmargin at screen {:.4f}\n"
        "set rmargin at screen {:.4f}\nset multiplot\n",
        across(names_width), across(names_width + marks_width));
    add(forest.legend);
    for (const Forest::Panel& panel : panels) add(panel);
    figure_.commands += "unset multiplot\n";
  }

  [[nodiscard]] const Figure& figure() const { return figure_; }

 private:
  static constexpr int names_width = 560;
  static constexpr int marks_width = 260;
  static constexpr int whole_width = 1120;
  static constexpr int gutter = 10;
  static constexpr int line_height = 18;
  static constexpr int legend_height = 34;
  static constexpr int axis_height = 66;
  /// By tone. The colours are dark enough for text.
  static constexpr std::array colours = {"#0072B2", "#B84E00", "#8A6500", "#555555"};
  static constexpr std::array markers = {7, 5, 9, 6};
  static constexpr const char* quiet = "#555555";
  static constexpr const char* band = "fc rgb '#E2E2E2' fs solid noborder";
  static constexpr const char* diamond = "pt 12 ps 1.3 lw 1.5 lc rgb 'black'";

  struct Line {
    std::string text;
    const char* colour;
  };
  using Lines = std::vector<Line>;

  static double across(int pixels) { return 1.0 * pixels / whole_width; }
  [[nodiscard]] double down(int pixels) const { return 1 - 1.0 * pixels / figure_.height; }

  static void add_wrapped(const std::string& text, const char* colour, int width, Lines& lines) {
    if (text.empty()) return;
    for (std::string& line : lines_of(printable(text), width, text_width))
      lines.push_back({std::move(line), colour});
  }

  static void add_clauses(const std::string& text, int width, Lines& lines) {
    for (const std::string& clause : split(text, ';'))
      add_wrapped(std::string(trim(clause)), quiet, width, lines);
  }

  static std::array<Lines, 2> columns_of(const Forest::Row& row) {
    constexpr int status_width = whole_width - names_width - marks_width - gutter;
    std::array<Lines, 2> columns;
    add_wrapped(row.name, "black", names_width, columns[0]);
    for (const std::string& detail : row.details) add_clauses(detail, names_width, columns[0]);
    const char* colour = colours.at(static_cast<std::size_t>(row.tone));
    add_wrapped(row.status, colour, status_width, columns[1]);
    add_wrapped(row.aside, colour, status_width, columns[1]);
    add_clauses(row.figures, status_width, columns[1]);
    return columns;
  }

  static int height_of(const Forest::Row& row) {
    const auto [left, right] = columns_of(row);
    return line_height * static_cast<int>(std::max(left.size(), right.size())) + gutter;
  }

  static int height_of(const Forest::Panel& panel) {
    int height = 0;
    for (const Forest::Row* row : panel.rows) height += height_of(*row);
    return height;
  }

  void add_text(const Lines& lines, int left, int middle) {
    int y = middle - line_height * (static_cast<int>(lines.size()) - 1) / 2;
    for (const Line& line : lines) {
      figure_.commands += fmt::format("set label {} at screen {:.4f}, first {} tc rgb '{}'\n",
                                      gnuplot_text(line.text), across(left), y, line.colour);
      y += line_height;
    }
  }

  /// The y axis counts pixels from the top of the figure.
  void add(const Forest::Row& row, const Interval& range) {
    const int middle = top_ + height_of(row) / 2;
    const auto [left, right] = columns_of(row);
    add_text(left, gutter / 2, middle);
    add_text(right, names_width + marks_width + gutter, middle);
    figure_.commands += fmt::format(
        "set arrow from screen 0, first {0} to screen 1, first {0} nohead lc rgb '#DDDDDD'\n",
        top_);
    const auto number = [&](std::optional<double> value) {
      return value ? fmt::format("{:.6g}", std::clamp(*value, range.low, range.high)) : "NaN";
    };
    figure_.data += fmt::format(
        "# {}\n{} {} {} {} {} {} {} {}\n", printable(row.name), middle, number(row.effect),
        number(row.interval ? row.interval->low : row.effect),
        number(row.interval ? row.interval->high : row.effect), static_cast<int>(row.tone),
        number(row.margin > 0 ? std::optional(row.margin) : std::nullopt), number(row.reported),
        height_of(row));
    top_ += height_of(row);
  }

  /// gnuplot's own legend would give every entry the width of the longest.
  void add(const Forest::Legend& legend) {
    constexpr int sample_width = 26;
    const auto at = [&](int x, int below) {
      return fmt::format("screen {:.4f},{:.4f}", across(x), down(legend_height / 2 + below));
    };
    int left = gutter / 2;
    const auto point = [&](const char* look) {
      return fmt::format("set label '' at {} point {}\n", at(left + sample_width / 2, 0), look);
    };
    const auto add_entry = [&](const std::string& title, const std::string& sample) {
      if (title.empty()) return;
      figure_.commands += sample + fmt::format("set label {} at {}\n", gnuplot_text(title),
                                               at(left + sample_width + gutter, 0));
      left += sample_width + static_cast<int>(text_width(title)) + 3 * gutter;
    };
    add_entry(legend.effect, point("pt 7 ps 0.9 lc rgb 'black'") +
                                 fmt::format("set arrow from {} to {} nohead lw 2\n", at(left, 0),
                                             at(left + sample_width, 0)));
    add_entry(legend.margin, fmt::format("set object rectangle from {} to {} {} noclip\n",
                                         at(left, 7), at(left + sample_width, -7), band));
    add_entry(legend.reported, point(diamond));
  }

  void add(const Forest::Panel& panel) {
    const int bottom = top_ + height_of(panel);
    std::vector<std::string> ticks;
    for (const double tick : panel.ticks) ticks.push_back(fmt::format("{:g}", tick));
    figure_.commands += fmt::format(
        "set tmargin at screen {:.5f}\nset bmargin at screen {:.5f}\n"
        "set yrange [{}:{}]\nset xrange [{:.6g}:{:.6g}]\nset xtics ({}) offset 0,0.3\n"
        "set xlabel {} offset 0,0.7\nset arrow from 0, graph 0 to 0, graph 1 nohead front lc rgb "
        "'{}'\n",
        down(top_), down(bottom), bottom, top_, panel.range.low, panel.range.high,
        join(ticks, ", "), gnuplot_text(panel.axis), quiet);
    for (const Forest::Row* row : panel.rows) add(*row, panel.range);
    figure_.data += "\n\n";
    top_ += axis_height;

    const std::string source = fmt::format("data index {} using", panels_drawn_++);
    std::vector<std::string> plots = {
        fmt::format("{} (0):1:6:($8 / 2) with boxxyerror {}", source, band)};
    for (std::size_t tone = 0; tone < colours.size(); ++tone) {
      plots.push_back(fmt::format(
          "{} ($5 == {} ? $2 : NaN):1:3:4 with xerrorbars lw 2 pt {} ps 0.9 lc rgb '{}'", source,
          tone, markers.at(tone), colours.at(tone)));
    }
    plots.push_back(fmt::format("{} 7:1 with points {}", source, diamond));
    figure_.commands +=
        "plot " + join(plots, ", \\\n  ") + "\nunset label\nunset arrow\nunset object\n";
  }

  Figure figure_;
  int top_ = legend_height;
  std::size_t panels_drawn_ = 0;
};

}  // namespace

std::vector<Forest::Panel> Forest::panels() const {
  std::vector<Panel> all(1);
  std::size_t current = 0;
  for (const Row& row : rows) {
    if (all.front().axis.empty()) all.front().axis = row.axis;
    if (!row.axis.empty()) {
      current =
          static_cast<std::size_t>(std::ranges::find(all, row.axis, &Panel::axis) - all.begin());
    }
    if (current == all.size()) all.push_back({row.axis});
    all[current].rows.push_back(&row);
  }
  std::ranges::for_each(all, fit_axis);
  return all;
}

Figure figure_of(const Forest& forest, const std::string& name) {
  return ForestDrawing(forest, name).figure();
}

}  // namespace clrip
