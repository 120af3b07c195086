#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace clrip {

/// A point or line of a figure, with what to say to a reader who points at it.
struct Spot {
  double x = 0;
  double y = 0;
  std::string text;
  std::vector<std::array<double, 2>> onward = {};  ///< A line's further points.
  /// In a figure of several plots: the pixels right and down from the last plot to the spot's own.
  std::array<int, 2> shift = {};
  bool is_box = false;  ///< Its one further point is then the opposite corner.
};

/// A gnuplot figure. Its commands read their numbers from the file named by the variable `data`.
struct Figure {
  std::string name;
  std::string caption;
  std::string commands;
  std::string data;
  int width = 640;
  int height = 400;
  std::vector<Spot> spots = {};  ///< On the axes of the plot.
  bool log_x = false;
  bool log_y = false;
  std::string svg = {};  ///< Once drawn.
};

/// The spots of a drawn figure, in pixels from its top left corner. Leaves out those that its
/// axes cannot show.
std::vector<Spot> spots_on_picture(const Figure& figure);

/// Quotes a user's text as a gnuplot string, so that gnuplot runs, expands and formats none of it.
std::string gnuplot_text(std::string_view text);

/// About how many pixels a line of text takes in a figure, erring on the wide side.
double text_width(std::string_view text);

/// As `gnuplot_text`, in lines of at most so many pixels.
std::string gnuplot_lines(std::string_view text, double room);

/// `set xtics (...)` with the labels at 0, 1, 2 and so on, each in lines of at most `room`.
std::string labelled_tics(char axis, const std::vector<std::string>& labels, double room);

/// Writes each figure's script and data into `folder`, and draws it as SVG and PDF unless nothing
/// has changed. The figures' names must be safe in a path. Returns the reason if it could not draw,
/// and otherwise an empty string.
std::string draw_figures(std::vector<Figure*> figures, const std::filesystem::path& folder);

}  // namespace clrip
