#include "analysis/figures/figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/tables/table_layout.hpp"
#include "engine/support/temporary_folder.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "system/process.hpp"
#include "system/sharing.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

/// Okabe and Ito's colours, which people with any common colour blindness can tell apart. Each
/// has a marker of its own too.
constexpr const char* style = R"(reset
set encoding utf8
set linetype 1 lc rgb '#0072B2' lw 2 pt 7
set linetype 2 lc rgb '#D55E00' lw 2 pt 5
set linetype 3 lc rgb '#009E73' lw 2 pt 9
set linetype 4 lc rgb '#CC79A7' lw 2 pt 13
set linetype 5 lc rgb '#E69F00' lw 2 pt 11
set linetype 6 lc rgb '#56B4E9' lw 2 pt 6
set linetype 7 lc rgb '#777777' lw 2 pt 4
set linetype 8 lc rgb '#222222' lw 2 pt 7
set border 3 lc rgb '#555555'
set tics nomirror out scale 0.5 textcolor rgb '#222222'
set grid ytics lt 1 lw 0.6 lc rgb '#DDDDDD'
set pointsize 0.7
)";

/// After the last plot, gnuplot prints where the axes lie: for x and then y, the ends in pixels and
/// the ends in values. A comment in the SVG keeps that with it.
constexpr std::string_view axes_marker = "<!-- axes: ";
constexpr const char* print_axes =
    "print '<!-- axes: ', GPVAL_TERM_XMIN, GPVAL_TERM_XMAX, GPVAL_X_MIN, GPVAL_X_MAX, "
    "GPVAL_TERM_YMIN, GPVAL_TERM_YMAX, GPVAL_Y_MIN, GPVAL_Y_MAX, ' -->'";
constexpr std::size_t figures_an_axis = 4;

std::string axes_comment_in(const std::string& text) {
  const std::size_t start = text.rfind(axes_marker);
  return start == std::string::npos ? "" : text.substr(start, text.find('\n', start) - start);
}

double pixel_of(double value, std::span<const double> axis, bool is_logarithmic) {
  const auto scaled = [&](double plain) { return is_logarithmic ? std::log(plain) : plain; };
  return std::lerp(axis[0], axis[1],
                   (scaled(value) - scaled(axis[2])) / (scaled(axis[3]) - scaled(axis[2])));
}

std::string script_of(const Figure& figure) {
  return fmt::format(
      "# Edit this, then run 'gnuplot {0}.gp' in this folder.\n{1}data = '{0}.dat'\n"
      "do for [pass = 1:2] {{\n"
      "if (pass == 2) {{\n"
      "  set terminal svg size {2},{3} dynamic noenhanced font 'sans-serif,15' background rgb "
      "'white'\n"
      "  set output '{0}.svg'\n"
      "}} else {{\n"
      "  set terminal pdfcairo size {4:.2f}in,{5:.2f}in noenhanced font 'Sans,13'\n"
      "  set output '{0}.pdf'\n"
      "}}\n{6}unset output\n}}\n",
      figure.name, style, figure.width, figure.height, figure.width / 110.0, figure.height / 110.0,
      figure.commands);
}

std::string bytes_of(const fs::path& file) {
  return fs::exists(file) ? read_bytes(file) : "";
}

/// Draws in a scratch folder, so that a failure leaves no half-written picture.
std::string draw(Figure& figure, const fs::path& folder, bool has_gnuplot) {
  const auto file = [&](const fs::path& in, const char* extension) {
    return in / (figure.name + extension);
  };
  const std::string script = script_of(figure);
  const auto write_sources = [&](const fs::path& in) {
    write_atomically(file(in, ".dat"), figure.data);
    write_atomically(file(in, ".gp"), script);
  };
  if (bytes_of(file(folder, ".gp")) != script || bytes_of(file(folder, ".dat")) != figure.data) {
    for (const char* picture : {".svg", ".pdf"}) fs::remove(file(folder, picture));
    write_sources(folder);
  }
  if (has_gnuplot && !(fs::exists(file(folder, ".svg")) && fs::exists(file(folder, ".pdf")))) {
    const TemporaryFolder scratch;
    write_sources(scratch.path());
    const ProcessResult result =
        run_process({"gnuplot", "--default-settings", figure.name + ".gp", "-e", print_axes},
                    {.folder = scratch.path(), .wall_seconds = 120, .scratch = scratch.path()});
    if (!result.succeeded())
      return fmt::format("gnuplot could not draw {}: {}", figure.name,
                         printable(trim(result.output)));
    write_atomically(file(folder, ".pdf"), bytes_of(file(scratch.path(), ".pdf")));
    write_atomically(file(folder, ".svg"), bytes_of(file(scratch.path(), ".svg")) +
                                               axes_comment_in(result.output) + '\n');
  }
  figure.svg = bytes_of(file(folder, ".svg"));
  return "";
}

}  // namespace

std::vector<Spot> spots_on_picture(const Figure& figure) {
  std::vector<double> axes;
  for (const std::string& word : split(axes_comment_in(figure.svg), ' ')) {
    if (const std::optional<double> number = parse_number(word)) axes.push_back(*number);
  }
  if (axes.size() != 2 * figures_an_axis) return {};
  std::vector<Spot> spots = figure.spots;
  for (Spot& spot : spots) {
    const auto place = [&](double& x, double& y) {
      x = spot.shift[0] + pixel_of(x, std::span(axes).first(figures_an_axis), figure.log_x);
      y = spot.shift[1] + figure.height -
          pixel_of(y, std::span(axes).last(figures_an_axis), figure.log_y);
    };
    place(spot.x, spot.y);
    for (auto& [x, y] : spot.onward) place(x, y);
  }
  std::erase_if(spots, [](const Spot& spot) { return !std::isfinite(spot.x + spot.y); });
  return spots;
}

std::string gnuplot_text(std::string_view text) {
  std::string plain = printable(replace_all(std::string(text), "\n", " "));
  // The SVG terminal passes "&#x" on as markup, and gnuplot reads "\U+" as an escape.
  plain = replace_all(replace_all(plain, "&#", "&\u200b#"), "\\U+", "\\\u200bU+");
  // gnuplot's first pass over a line takes a backslash before a quote for an escape.
  plain = replace_all(plain + '\'', "\\'", "\\\u200b'");
  plain.pop_back();
  return '\'' + replace_all(plain, "'", "''") + '\'';
}

double text_width(std::string_view text) {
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

std::string gnuplot_lines(std::string_view text, double room) {
  std::vector<std::string> lines =
      lines_of(printable(replace_all(std::string(text), "\n", " ")), room, text_width);
  for (std::string& line : lines) line = gnuplot_text(line);
  return join(lines, R"(."\n".)");
}

std::string labelled_tics(char axis, const std::vector<std::string>& labels, double room) {
  std::vector<std::string> tics;
  tics.reserve(labels.size());
  for (const std::string& label : labels)
    tics.push_back(
        fmt::format("{} {}", replace_all(gnuplot_lines(label, room), "%", "%%"), tics.size()));
  return fmt::format("set {0}tics ({1})\nset {0}range [-0.5:{2}]\n", axis, join(tics, ", "),
                     static_cast<double>(labels.size()) - 0.5);
}

std::string draw_figures(std::vector<Figure*> figures, const fs::path& folder) {
  const bool has_gnuplot = find_program("gnuplot").has_value();
  std::vector<std::string> problems(figures.size());
  share_out(figures.size(), [&](std::size_t i) {
    try {
      problems[i] = draw(*figures[i], folder, has_gnuplot);
    } catch (const std::exception& error) {
      problems[i] = error.what();
    }
  });
  if (!has_gnuplot &&
      std::ranges::any_of(figures, [](const Figure* figure) { return figure->svg.empty(); })) {
    return "Figures need gnuplot; on Debian or Ubuntu, install the package gnuplot-nox. "
           "Or copy the folder to a machine that has it, and run 'clrip report' there.";
  }
  std::erase(problems, "");
  return join(problems, " ");
}

}  // namespace clrip
