#include "analysis/figures/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/intervals.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Staircases often coincide. Each but the first has gaps at a period of its own, through which the
/// earlier ones show.
constexpr std::array<const char*, most_series> staircase_dashes = {
    "solid", "(14,8)", "(6,9)", "(2,7)", "(9,17)", "(4,15)", "(2,11)"};

/// One series' part of the `plot` command. `index` is the number of its block in the data file.
std::string plot_of(const Series& series, std::size_t index, bool joins_points) {
  const std::string source = fmt::format("data index {}", index);
  const std::size_t line_type = series.colour.value_or(index) + 1;
  const std::string look = fmt::format("lt {} title {}", line_type, gnuplot_text(series.name));
  switch (series.look) {
    case Series::Look::intervals:
      return fmt::format("{} using 1:2:3:4 with {} {}", source,
                         joins_points ? "yerrorlines" : "yerrorbars", look);
    case Series::Look::band:
      return fmt::format(
          "{0} using 1:3:4 with filledcurves fs transparent solid 0.15 noborder lt {1} notitle, "
          "\\\n"
          "  {0} using 1:2 with linespoints pointnumber 6 {2}",
          source, line_type, look);
    case Series::Look::steps:
      return fmt::format("{} using 1:2 with steps dt {} {}", source,
                         staircase_dashes[index % most_series], look);
    case Series::Look::published:
      return fmt::format("{} using 1:2 with {} lt {} {} pt 6 ps 1.3 title {}", source,
                         joins_points ? "linespoints" : "points", line_type,
                         joins_points ? "dt 2" : "", gnuplot_text(series.name));
    case Series::Look::points:
      return fmt::format("{} using 1:2 with points {}", source, look);
    case Series::Look::highlight:
      return fmt::format("{} using 1:2 with points ps 1.4 {}", source, look);
    case Series::Look::reference:
      break;
  }
  return fmt::format("{} using 1:2 with lines lc rgb 'black' lw 1.5 dt 2 title {}", source,
                     gnuplot_text(series.name));
}

/// Costs keep their cents, and small figures get three digits.
std::string number_text(double value) {
  return std::abs(value) < 1 ? fmt::format("{:.3g}", value)
                             : format_number(std::round(100 * value) / 100);
}

/// Every mark gets a spot, since one without would be described by its neighbour's.
void add_spots(const Chart& chart, const Series& series, std::vector<Spot>& spots) {
  for (const Series::Mark& mark : series.marks) {
    const std::string& name = mark.name.empty() ? series.name : mark.name;
    const std::string x =
        chart.categories.empty()
            ? number_text(mark.x)
            : chart.categories[std::min(static_cast<std::size_t>(std::max(0L, std::lround(mark.x))),
                                        chart.categories.size() - 1)];
    std::string text = fmt::format("{}{}: {}\n{}: {}", name.empty() ? "" : name + '\n',
                                   chart.x_label, x, chart.y_label, number_text(mark.y));
    if (mark.low < mark.high)
      text += fmt::format(" ({} to {})", number_text(mark.low), number_text(mark.high));
    spots.push_back({mark.x, mark.y, std::move(text)});
  }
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

}  // namespace

int text_width(std::string_view text) {
  int width = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0x80 && byte < 0xC0) continue;  // The rest of a character.
    const auto is_in = [&](std::string_view letters) {
      return letters.find(c) != std::string_view::npos;
    };
    width += byte >= 0xE0 || is_in("mwMW%@")                             ? 15
             : is_in(" .,:;'!|()ijlftr-")                                ? 6
             : byte >= 0x80 || is_in("=+<>&#") || (c >= 'A' && c <= 'Z') ? 12
                                                                         : 10;
  }
  return width;
}

void Chart::add_to(std::vector<Figure>& figures, const std::string& name,
                   const std::string& caption) const {
  Figure figure{name, caption, "", "# x, y, low, high\n"};
  figure.height = 370;
  figure.log_x = log_x;
  figure.log_y = log_y;
  std::vector<std::string> plots;
  std::vector<double> xs;
  std::vector<double> ys;
  int widest_name = 0;
  for (const Series& one : series) {
    if (one.marks.empty()) continue;
    figure.data += "# " + printable(one.name) + '\n';
    for (const Series::Mark& mark : one.marks) {
      figure.data +=
          fmt::format("{:.6g} {:.9g} {:.9g} {:.9g}\n", mark.x, mark.y, mark.low, mark.high);
      xs.push_back(mark.x);
      ys.insert(ys.end(), {mark.low, mark.high});
    }
    figure.data += "\n\n";
    plots.push_back(plot_of(one, plots.size(), joins_points));
    add_spots(*this, one, figure.spots);
    widest_name = std::max(widest_name, text_width(printable(one.name)));
  }
  if (plots.empty()) return;
  figure.commands =
      fmt::format("set xlabel {}\nset ylabel {}\n", gnuplot_text(x_label), gnuplot_text(y_label));
  figure.commands += categories.empty()
                         ? range_of('x', std::ranges::min(xs), std::ranges::max(xs), log_x)
                         : labelled_tics('x', categories);
  if (std::ranges::any_of(categories, [&](const std::string& label) {
        return (label.size() + 1) * categories.size() > 66;
      })) {
    figure.commands += "set xtics rotate by 35 right\n";
    figure.height += 60;
  }
  figure.commands += make_room_for_legend(plots.size(), widest_name, figure);
  figure.commands += range_of('y', std::ranges::min(ys), std::ranges::max(ys), log_y);
  figure.commands += "plot " + join(plots, ", \\\n  ") + '\n';
  figures.push_back(std::move(figure));
}

Series::Mark mark_of(double x, const std::vector<double>& values) {
  const double centre = mean(values);
  const Interval interval = mean_interval(values).value_or(Interval{centre, centre});
  return {x, centre, interval.low, interval.high};
}

}  // namespace clrip
