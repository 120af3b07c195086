#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace clrip {

/// A gnuplot figure. Its commands read their numbers from the file named by the variable `data`.
struct Figure {
  std::string name;
  std::string caption;
  std::string commands;
  std::string data;
  int width = 640;
  int height = 400;
  std::string svg = {};  ///< Once drawn.
};

/// Users' text as a gnuplot string, in which nothing is run, expanded or formatted.
std::string gnuplot_text(std::string_view text);

/// `set xtics (...)` with the labels at 0, 1, 2 and so on.
std::string labelled_tics(char axis, const std::vector<std::string>& labels);

/// Writes each figure's script and data, and draws it as SVG and PDF unless nothing has changed.
/// The names must be safe in a path. Returns what kept it from drawing, or nothing.
std::string draw_figures(std::vector<Figure*> figures, const std::filesystem::path& folder);

}  // namespace clrip
