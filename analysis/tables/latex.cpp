#include "analysis/tables/latex.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>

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

std::string row_of(const std::vector<Cell>& cells) {
  std::vector<std::string> texts;
  for (const Cell& cell : cells) {
    const bool is_negative = cell.number && cell.text.starts_with('-');
    texts.push_back(is_negative ? "$-$" + escape_latex(cell.text.substr(1))
                                : escape_latex(cell.text));
  }
  return join(texts, " & ") + " \\\\\n";
}

}  // namespace

std::string to_latex(const Table& table) {
  std::string alignment;
  std::vector<Cell> header;
  for (const std::string& title : table.header) {
    alignment += table.is_numeric(header.size()) ? 'r' : 'l';
    header.push_back({title});
  }
  std::string body =
      "\\begin{tabular}{" + alignment + "}\n\\toprule\n" + row_of(header) + "\\midrule\n";
  for (const std::vector<Cell>& row : table.rows) body += row_of(row);
  std::string comments = "% " + printable(table.title) + '\n';
  for (const std::string& note : table.notes) comments += "% " + printable(note) + '\n';
  const bool needs_macro = body.find("\\clripchar") != std::string::npos;
  return comments + (needs_macro ? character_macro : "") + body + "\\bottomrule\n\\end{tabular}\n";
}

}  // namespace clrip
