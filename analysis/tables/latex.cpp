#include "analysis/tables/latex.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <map>
#include <numeric>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// pdfLaTeX stops at a character that no package has set up, so such a one prints as its code.
constexpr const char* character_macro =
    R"(\providecommand{\clripchar}[2]{\ifdefined\Umathchar#1\else\ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi}%)"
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

/// A longer table may not fit on a page.
constexpr std::size_t most_rows_on_a_page = 36;
/// In characters: how wide a table with groups may be in small type, and in the smallest.
constexpr std::size_t widest_in_small = 70;
constexpr std::size_t widest_of_all = 108;  ///< This reaches into wide margins, on both sides.

using Columns = std::vector<std::size_t>;

std::string latex_of(const Cell& cell) {
  const bool is_negative = cell.number && cell.text.starts_with('-');
  const std::string text =
      is_negative ? "$-$" + escape_latex(cell.text.substr(1)) : escape_latex(cell.text);
  return cell.is_best ? "\\textbf{" + text + '}' : text;
}

std::string group_of(const Table& table, std::size_t column) {
  return table.groups.empty() ? "" : table.groups[column];
}

std::string own_title(const Table& table, std::size_t column) {
  return std::string(trim(table.header[column].substr(group_of(table, column).size())));
}

std::string row_of(const Columns& columns, const std::function<std::string(std::size_t)>& cell) {
  std::vector<std::string> texts(columns.size());
  std::ranges::transform(columns, texts.begin(), cell);
  return join(texts, " & ") + " \\\\\n";
}

/// The columns in runs that have one heading.
std::vector<Columns> grouped(const Table& table, const Columns& columns) {
  std::vector<Columns> groups;
  for (const std::size_t column : columns) {
    if (groups.empty() || group_of(table, column) != group_of(table, groups.back().back()))
      groups.emplace_back();
    groups.back().push_back(column);
  }
  return groups;
}

std::size_t width_of(const Table& table, const Columns& columns) {
  std::size_t total = 0;
  for (const Columns& group : grouped(table, columns)) {
    std::size_t together = 0;
    for (const std::size_t column : group) {
      std::size_t width = own_title(table, column).size();
      for (const std::vector<Cell>& row : table.rows)
        width = std::max(width, row[column].text.size());
      together += width + 1;
    }
    total += std::max(together, group_of(table, group.front()).size());
  }
  return total;
}

std::string head_of(const Table& table, const Columns& columns) {
  std::vector<std::string> headings;
  std::string rules;
  std::size_t end = 0;
  for (const Columns& group : grouped(table, columns)) {
    const std::string heading = group_of(table, group.front());
    end += group.size();
    headings.push_back(
        fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", group.size(), escape_latex(heading)));
    if (!heading.empty())
      rules += fmt::format("\\cmidrule(lr){{{}-{}}}", end - group.size() + 1, end);
  }
  return "\\toprule\n" + (rules.empty() ? "" : join(headings, " & ") + " \\\\\n" + rules + '\n') +
         row_of(columns,
                [&](std::size_t column) { return escape_latex(own_title(table, column)); }) +
         "\\midrule\n";
}

std::string environment_of(const Table& table, const Columns& columns, bool is_long) {
  const char* name = is_long ? "longtable" : "tabular";
  std::string alignment;
  for (const std::size_t column : columns) alignment += table.is_numeric(column) ? 'r' : 'l';
  std::string text = fmt::format("\\begin{{{}}}{{{}}}\n{}{}", name, alignment,
                                 head_of(table, columns), is_long ? "\\endhead\n" : "");
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (row + table.summary_rows == table.rows.size()) text += "\\midrule\n";
    text += row_of(columns, [&](std::size_t column) { return latex_of(table.rows[row][column]); });
  }
  return text + fmt::format("\\bottomrule\n\\end{{{}}}\n", name);
}

/// A table with groups is set to fit the page: in smaller type, and if need be in several parts,
/// which each repeat the first columns.
std::string fitted(const Table& table, const Columns& columns, bool is_long) {
  const std::vector<Columns> groups = grouped(table, columns);
  std::vector<Columns> parts;
  for (const Columns& group : std::span(groups).subspan(1)) {
    if (parts.empty() || width_of(table, parts.back()) + width_of(table, group) > widest_of_all)
      parts.push_back(groups.front());
    parts.back().insert(parts.back().end(), group.begin(), group.end());
  }
  std::string text =
      fmt::format("\\begingroup{}\\setlength{{\\tabcolsep}}{{2.5pt}}\n",
                  width_of(table, columns) > widest_in_small ? "\\scriptsize" : "\\small");
  if (is_long)
    text += "\\setlength{\\LTleft}{0pt plus 1fil minus 1fil}\\setlength{\\LTright}{\\LTleft}\n";
  for (const Columns& part : parts) {
    const std::string environment = environment_of(table, part, is_long);
    text += is_long ? environment : "\\noindent\\makebox[\\linewidth]{%\n" + environment + "}";
    text += "\\par\\medskip\n";
  }
  return text + "\\endgroup\n";
}

}  // namespace

std::string to_latex(const Table& table) {
  Columns columns(table.header.size());
  std::iota(columns.begin(), columns.end(), 0U);
  // Any other table stays a tabular, which a document may have put in a float.
  const bool is_long = !table.groups.empty() && table.rows.size() > most_rows_on_a_page;
  const std::string body = table.groups.empty() ? environment_of(table, columns, false)
                                                : fitted(table, columns, is_long);
  std::string comments = "% " + printable(table.title) + '\n';
  for (const std::string& note : table.notes) comments += "% " + printable(note) + '\n';
  if (is_long) comments += "% This needs the packages booktabs and longtable.\n";
  const bool needs_macro = body.find("\\clripchar") != std::string::npos;
  return comments + (needs_macro ? character_macro : "") + body;
}

}  // namespace clrip
