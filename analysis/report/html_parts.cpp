#include "analysis/report/html_parts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "analysis/tables/table_layout.hpp"
#include "engine/support/text.hpp"

namespace clrip {

/// The style sheets and scripts, built into the program.
std::map<std::string, std::string> page_assets();

namespace {

/// The policy keeps the page from loading or sending anything. The link makes a browser draw the
/// page once, after its script, and not again and again as it reads a long one.
constexpr std::string_view page = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<link rel="expect" href="#end" blocking="render">
<style>
{style}</style>
</head>
<body>
{body}<svg width="0" height="0" aria-hidden="true" style="position: absolute">{lift}</svg>
<script>
{script}</script>
<div id="end" hidden></div>
</body>
</html>
)";

/// For figures in dark mode. It lifts black to the page's colour, and dark greys by more, since a
/// line that is pale on white would be lost once inverted.
constexpr std::string_view lift_filter =
    R"(<filter id="lift" color-interpolation-filters="sRGB"><feComponentTransfer>
<feFuncR type="table" tableValues="{0}"/><feFuncG type="table" tableValues="{0}"/>
<feFuncB type="table" tableValues="{0}"/></feComponentTransfer></filter>)";
constexpr std::string_view lifted_levels = ".102 .41 .47 .53 .6 .67 .75 .83 .92";

/// The files of each asset, in the order in which they build on each other.
std::vector<std::string> files_of(const std::string& asset) {
  if (asset == "plan") return {"plan.css", "map_drawing.js", "plan.js"};
  return {"report.css", "forest.css", "cells.js", "filter.js", "pointing.js", "report.js"};
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::string_view group = bytes.substr(start, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < 3; ++i)
      bits = bits << 8U | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63U] : '=';
  }
  return text;
}

/// On paper, a longer one may be broken anywhere.
constexpr std::size_t longest_unbroken_word = 32;

/// A4 less a browser's margins, in the pixels of `text_width` at the size that report.css prints.
constexpr Ruler paper{text_width, 1000, 12, 1.1};

/// The script sorts by `data-value` where the text, such as "4.9 ms", is not the number.
std::string cell_html(const Cell& cell, bool is_in_numeric_column) {
  const bool has_long_word =
      cell.text.size() > longest_unbroken_word &&
      std::ranges::any_of(split(cell.text, ' '), [](const std::string& word) {
        return word.size() > longest_unbroken_word;
      });
  std::string html = has_long_word          ? "<td class=\"long\""
                     : is_in_numeric_column ? "<td class=\"number\""
                                            : "<td";
  if (cell.number && !parse_number(cell.text))
    html += fmt::format(" data-value=\"{:.6g}\"", *cell.number);
  return html + '>' +
         (cell.is_best ? "<mark>" + escape_html(cell.text) + "</mark>" : escape_html(cell.text)) +
         "</td>";
}

/// The script knows a column of a group by its whole title.
std::string head_html(const Table& table) {
  std::vector<std::size_t> columns(table.header.size());
  std::iota(columns.begin(), columns.end(), 0U);
  std::string headings;
  for (const auto& [heading, first, count] : groups_of(table, columns)) {
    headings += fmt::format(R"(<th scope="colgroup" colspan="{}" data-first="{}">{}</th>)", count,
                            first, escape_html(heading));
  }
  std::string html =
      table.groups.empty() ? "<tr>" : "<tr class=\"groups\">" + headings + "</tr><tr>";
  for (const std::size_t column : columns) {
    html += fmt::format(
        R"(<th scope="col"{}{}>{}</th>)", table.is_numeric(column) ? R"( class="number")" : "",
        table.groups.empty() ? "" : " data-title=\"" + escape_html(table.header[column]) + '"',
        escape_html(own_title(table, column)));
  }
  return "<thead>" + html + "</tr></thead>\n";
}

/// The script prints a table that is too wide for paper in the parts that `data-parts` lists.
std::string block_html(const Table& table, const std::string& attributes) {
  std::vector<std::string> parts;
  for (const TablePart& part : parts_of(table, paper))
    parts.push_back(fmt::format("{}", fmt::join(part.columns, " ")));
  std::string html = fmt::format(
      "<div class=\"scroll\" tabindex=\"0\"><table{}{}>\n{}<tbody>\n", attributes,
      parts.size() > 1 ? " data-parts=\"" + join(parts, ",") + '"' : "", head_html(table));
  std::vector<bool> is_numeric(table.header.size());
  for (std::size_t i = 0; i < is_numeric.size(); ++i) is_numeric[i] = table.is_numeric(i);
  // The summary stays at the foot when the rows are sorted.
  const std::size_t foot = table.rows.size() - table.summary_rows;
  for (std::size_t index = 0; index < table.rows.size(); ++index) {
    const std::vector<Cell>& row = table.rows[index];
    html += index == foot ? "</tbody>\n<tfoot><tr>" : "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i) html += cell_html(row[i], is_numeric[i]);
    html += "</tr>\n";
  }
  return html + (table.summary_rows > 0 ? "</tfoot>" : "</tbody>") + "</table></div>\n";
}

/// For the filter, with a line for each name.
std::string left_out_of(const Table& table) {
  if (!table.left_out) return "";
  std::string names;
  for (const std::string& name : *table.left_out) names += printable(name) + '\n';
  return " data-left-out=\"" + escape_html(names) + '"';
}

}  // namespace

std::string escape_html(const std::string& text) {
  std::string escaped;
  for (const char c : text) {
    const bool is_markup = c == '&' || c == '<' || c == '>' || c == '"' || c == '\'';
    escaped += is_markup ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return escaped;
}

std::string whole_page(const std::string& title, const std::string& body,
                       const std::vector<std::string>& assets) {
  std::string style;
  std::string script;
  const std::map<std::string, std::string> files = page_assets();
  for (const std::string& asset : assets) {
    for (const std::string& name : files_of(asset))
      (name.ends_with(".css") ? style : script) += files.at(name);
  }
  return fmt::format(page, fmt::arg("title", escape_html(title)), fmt::arg("style", style),
                     fmt::arg("body", body), fmt::arg("script", script),
                     fmt::arg("lift", fmt::format(lift_filter, lifted_levels)));
}

std::string element(std::string_view tag, const std::string& text) {
  return fmt::format("<{0}>{1}</{0}>\n", tag, escape_html(text));
}

std::string list_of(const std::vector<std::string>& items) {
  std::string html;
  for (const std::string& item : items) html += element("li", item);
  return html.empty() ? "" : "<ul>\n" + html + "</ul>\n";
}

std::string notes_of(const Table& table) {
  std::string html;
  for (const std::string& note : table.notes)
    html += "<p class=\"note\">" + escape_html(note) + "</p>\n";
  return html;
}

std::string html_of(const Table& whole) {
  const Table table = shortened(whole, most_rows_in_a_page);
  const std::vector<Table> blocks = blocks_of(table);
  const std::string left_out = left_out_of(table);
  std::string html;
  for (const Table& block : blocks)
    html += blocks.size() > 1 ? "<div>" + block_html(block, left_out) + "</div>"
                              : block_html(block, left_out);
  return (blocks.size() > 1 ? "<div class=\"blocks\">" + html + "</div>\n" : html) +
         notes_of(table);
}

/// As an image and not inline, so that nothing in a figure can act on the page. The script reads
/// its spots from a hidden list.
std::string html_of(const Figure& figure) {
  std::string spots;
  for (const Spot& spot : spots_on_picture(figure)) {
    std::string at = fmt::format("{:.1f} {:.1f}", spot.x, spot.y);
    for (const auto [x, y] : spot.onward) at += fmt::format(" {:.1f} {:.1f}", x, y);
    spots += fmt::format("<li data-at=\"{}\"{}>{}</li>\n", at, spot.is_box ? " data-box" : "",
                         escape_html(spot.text));
  }
  return fmt::format(
      "<figure{0}><div><div class=\"picture\"><img alt=\"{1}\" width=\"{2}\" height=\"{3}\" "
      "src=\"data:image/svg+xml;base64,{4}\">\n<ul hidden>\n{5}</ul></div></div>"
      "<figcaption>{1} <code>figures/{6}.pdf</code></figcaption></figure>\n",
      figure.width > 700 ? " class=\"wide\"" : "", escape_html(figure.caption), figure.width,
      figure.height, base64(figure.svg), spots, figure.name);
}

}  // namespace clrip
