#include "analysis/tables/latex.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include "analysis/tables/table_layout.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// pdfLaTeX stops at a character that no package has set up, so such a one prints as its code.
/// It also stops at a letter that its default fonts lack, such as Polish ą, so that takes another.
constexpr const char* character_macro =
    R"(\def\clripchar#1#2{\ifdefined\Umathchar#1\else\ifcsname u8:\detokenize{#1}\endcsname{\def\TextSymbolUnavailable##1{\fontencoding{T1}\selectfont##1}#1}\else[U+#2]\fi\fi}%)"
    "\n";

std::string escape_latex(std::string_view raw) {
  static const std::map<char, const char*> commands = {{'\\', "\\textbackslash{}"},
                                                       {'~', "\\textasciitilde{}"},
                                                       {'^', "\\textasciicircum{}"},
                                                       {'<', "\\textless{}"},
                                                       {'>', "\\textgreater{}"},
                                                       {'|', "\\textbar{}"},
                                                       {'`', "\\textasciigrave{}"},
                                                       {'\'', "\\textquotesingle{}"},
                                                       {'"', "\\texttt{\\char34}"},
                                                       {'[', "{[}"},
                                                       {'*', "{*}"},
                                                       {'-', "-{}"}};
  const std::string text = printable(replace_all(std::string(raw), "\n", " "));
  std::string escaped;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto lead = static_cast<unsigned char>(text[i]);
    if (const auto command = commands.find(text[i]); command != commands.end()) {
      escaped += command->second;
    } else if (lead < 0x80) {
      if (std::string_view("&%$#_{}").find(text[i]) != std::string_view::npos) escaped += '\\';
      escaped += text[i];
    } else {
      // Decode one UTF-8 character for the macro above. The leading ones of its first byte give its
      // length, and each further byte adds six bits to its code.
      const auto length = static_cast<unsigned>(std::countl_one(lead));
      const std::string character = text.substr(i, length);
      unsigned code = lead & (0x7fU >> length);
      for (const char byte : character.substr(1))
        code = code << 6U | (static_cast<unsigned char>(byte) & 0x3fU);
      escaped += fmt::format("\\clripchar{{{}}}{{{:04X}}}", character, code);
      i += length - 1;
    }
  }
  return escaped;
}

/// At most so many em in Computer Modern.
double width_in_em(std::string_view text) {
  static const std::map<std::string_view, double> classes = {
      {"il.,:;!'", 0.28},   {" fjrstI()[]", 0.39}, {"0123456789acegovz_/", 0.5},
      {"bdhknpquxy", 0.56}, {"m%", 0.84},          {"MW", 1.03}};
  double width = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const auto found = std::ranges::find_if(
        classes, [&](const auto& one) { return one.first.find(c) != std::string_view::npos; });
    // A character beyond the Latin ones may print as its code.
    width += found != classes.end() ? found->second
             : byte >= 0xC6         ? 5.2
             : byte >= 0xC0         ? 1
             : byte >= 0x80         ? 0
                                    : 0.79;
  }
  return width;
}

/// A size of type, with the room that A4 with margins of 25 mm has in it.
struct Type {
  const char* commands;
  double points;  ///< Of an em.
  double gap;     ///< In points.
  std::size_t lines;

  [[nodiscard]] Ruler ruler() const {
    constexpr double line_in_points = 452;
    constexpr double bold = 1.16;
    return {width_in_em, (line_in_points - gap) / points, gap / points, bold};
  }
};

/// The first is the document's own, taken to be as large as 12 points.
constexpr std::array<Type, 3> types = {
    {{"", 12.5, 12, 36},
     {"\\fontsize{9}{11}\\selectfont\\setlength{\\tabcolsep}{4pt}", 9.25, 8, 52},
     {"\\fontsize{8}{10}\\selectfont\\setlength{\\tabcolsep}{3pt}", 8.5, 6, 58}}};

/// A row of a table, with the lines of type that it takes.
struct LatexRow {
  std::vector<std::string> cells = {};
  std::size_t height = 1;

  /// `place` is a tabular's vertical and horizontal alignment, for a text of several lines.
  std::string& add(const Cell& cell, double room, std::string_view place) {
    std::vector<std::string> lines = lines_of(printable(cell.text), room, width_in_em);
    height = std::max(height, lines.size());
    for (std::string& line : lines) {
      const bool is_negative = cell.number && line.starts_with('-');
      line = is_negative ? "$-$" + escape_latex(line.substr(1)) : escape_latex(line);
      if (cell.is_best) line = fmt::format("\\textbf{{{}}}", line);
    }
    return cells.emplace_back(
        lines.size() == 1 ? lines.front()
                          : fmt::format("\\begin{{tabular}}[{}]{{@{{}}{}@{{}}}}{}\\end{{tabular}}",
                                        place[0], place[1], join(lines, "\\\\")));
  }

  [[nodiscard]] std::string text() const { return join(cells, " & ") + " \\\\\n"; }
};

/// The groups' headings with their rules; of no height where there are none.
std::pair<std::string, std::size_t> headings_of(const Table& table, const TablePart& part,
                                                const Ruler& ruler) {
  LatexRow row;
  std::string rules;
  for (const auto& [heading, first, count] : groups_of(table, part.columns)) {
    double room = -ruler.gap;
    for (std::size_t i = first; i < first + count; ++i) room += part.widths[i] + ruler.gap;
    std::string& cell = row.add({heading}, room, "bc");
    if (heading.empty()) continue;
    cell = fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", count, cell);
    rules += fmt::format("\\cmidrule(lr){{{}-{}}}", first + 1, first + count);
  }
  if (rules.empty()) return {"", 0};
  return {row.text() + rules + '\n', row.height};
}

/// One for each page that the rows take.
void add_tabulars(const Table& table, const TablePart& part, const Type& type,
                  std::vector<std::string>& tabulars) {
  std::string alignment;
  LatexRow titles;
  for (std::size_t i = 0; i < part.columns.size(); ++i) {
    alignment += table.is_numeric(part.columns[i]) ? 'r' : 'l';
    titles.add({own_title(table, part.columns[i])}, part.widths[i], std::string{'b', alignment[i]});
  }
  const auto [headings, heading_lines] = headings_of(table, part, type.ruler());
  std::string body;
  std::size_t lines = 0;
  const auto finish = [&, &headings = headings] {
    tabulars.push_back(fmt::format(
        "\\begin{{tabular}}{{{}}}\n\\toprule\n{}{}\\midrule\n{}\\bottomrule\n\\end{{tabular}}",
        alignment, headings, titles.text(), std::exchange(body, "")));
    lines = 0;
  };
  for (std::size_t index = 0; index < table.rows.size(); ++index) {
    LatexRow row;
    for (std::size_t i = 0; i < part.columns.size(); ++i)
      row.add(table.rows[index][part.columns[i]], part.widths[i], std::string{'t', alignment[i]});
    if (lines > 0 && heading_lines + titles.height + lines + row.height > type.lines) finish();
    if (lines > 0 && index + table.summary_rows == table.rows.size()) body += "\\midrule\n";
    body += row.text();
    lines += row.height;
  }
  finish();
}

}  // namespace

std::string to_latex(const Table& table) {
  const std::vector<Table> blocks = blocks_of(table);
  std::vector<std::string> tabulars;
  std::string commands;
  // The largest type in which each block is one piece, or else the smallest.
  for (const Type& type : types) {
    tabulars.clear();
    commands = type.commands;
    bool breaks_cells = false;
    for (const Table& block : blocks) {
      for (const TablePart& part : parts_of(block, type.ruler())) {
        add_tabulars(block, part, type, tabulars);
        breaks_cells = breaks_cells || part.breaks_cells;
      }
    }
    if (!breaks_cells && tabulars.size() == blocks.size()) break;
  }
  std::string body = join(tabulars, "\\par\\medskip\n\\noindent");
  if (!commands.empty() || tabulars.size() > 1)
    body = fmt::format("\\noindent\\begingroup{}%\n{}\\endgroup", commands, body);
  std::string comments = "% " + printable(table.title) + '\n';
  for (const std::string& note : table.notes) comments += "% " + printable(note) + '\n';
  const bool needs_macro = body.find("\\clripchar") != std::string::npos;
  return comments + (needs_macro ? character_macro : "") + body + '\n';
}

}  // namespace clrip
