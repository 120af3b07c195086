#include <fmt/core.h>

#include <algorithm>

#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/report.hpp"
#include "analysis/report/verdict_tables.hpp"
#include "engine/support/text.hpp"

namespace clrip {

/// report.css, built into the program.
std::map<std::string, std::string> report_assets();

namespace {

std::string escape(const std::string& text) {
  std::string escaped;
  for (const char c : text) {
    const bool is_markup = c == '&' || c == '<' || c == '>' || c == '"' || c == '\'';
    escaped += is_markup ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return escaped;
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

std::string element(std::string_view tag, const std::string& text) {
  return fmt::format("<{0}>{1}</{0}>\n", tag, escape(text));
}

std::string list_of(const std::vector<std::string>& items) {
  std::string html;
  for (const std::string& item : items) html += element("li", item);
  return html.empty() ? "" : "<ul>\n" + html + "</ul>\n";
}

std::string notes_of(const Table& table) {
  std::string html;
  for (const std::string& note : table.notes)
    html += "<p class=\"note\">" + escape(note) + "</p>\n";
  return html;
}

std::string table_of(const Table& whole) {
  const Table table = shortened(whole);
  std::vector<const char*> classes;
  std::string html = "<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>";
  for (const std::string& title : table.header) {
    classes.push_back(table.is_numeric(classes.size()) ? " class=\"number\"" : "");
    html += fmt::format("<th scope=\"col\"{}>{}</th>", classes.back(), escape(title));
  }
  html += "</tr></thead>\n<tbody>\n";
  for (const std::vector<Cell>& row : table.rows) {
    html += "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i)
      html += fmt::format("<td{}>{}</td>", classes[i], escape(row[i].text));
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n" + notes_of(table);
}

std::string badge_of(const Verdict& verdict) {
  const std::string answer = answers.of(verdict.as_run.answer);
  return fmt::format("<span class=\"answer {}\">{}</span>", replace_all(answer, " ", "-"), answer);
}

/// Each cell carries its column's title, which a narrow screen shows beside it.
std::string claims_of(const std::vector<Verdict>& verdicts) {
  const Table table = claims_table(verdicts);
  std::string html = element("h3", table.title) + "<table class=\"claims\">\n<thead><tr>";
  for (const std::string& title : table.header)
    html += "<th scope=\"col\">" + escape(title) + "</th>";
  html += "</tr></thead>\n<tbody>\n";
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    const std::vector<Cell>& row = table.rows[i];
    html += "<tr><th scope=\"row\">" + escape(row.front().text) + "</th>";
    for (std::size_t column = 1; column + 1 < row.size(); ++column) {
      html += fmt::format("<td data-title=\"{}\">{}</td>", escape(table.header[column]),
                          escape(row[column].text));
    }
    html += fmt::format("<td>{} {}</td></tr>\n", badge_of(verdicts[i]),
                        escape(explanation_of(verdicts[i])));
  }
  return html + "</tbody></table>\n" + notes_of(table);
}

std::string reasons_of(const std::vector<Verdict>& verdicts) {
  std::string html;
  for (const Verdict& verdict : verdicts) {
    html += fmt::format("<div class=\"verdict\">{}<div><strong>{}</strong><p>{}</p></div></div>\n",
                        badge_of(verdict), escape(verdict.claim()), escape(reason_of(verdict)));
  }
  return html;
}

/// As an image and not inline, so that nothing in a figure can act on the page.
std::string figure_of(const Figure& figure) {
  return fmt::format(
      "<figure{0}><img alt=\"{1}\" width=\"{2}\" height=\"{3}\" "
      "src=\"data:image/svg+xml;base64,{4}\">"
      "<figcaption>{1} <code>figures/{5}.pdf</code></figcaption></figure>\n",
      figure.width > 700 ? " class=\"wide\"" : "", escape(figure.caption), figure.width,
      figure.height, base64(figure.svg), figure.name);
}

std::string findings_of(const Report& report) {
  std::string html = "<h2 id=\"findings\">Findings</h2>\n";
  if (!report.overview.verdicts.empty()) html += claims_of(report.overview.verdicts);
  for (const Table& grid : report.overview.grids)
    html += element("h3", grid.title) + table_of(grid);
  for (const Section& section : report.sections) {
    if (section.findings.empty() || section.study->is_brief) continue;
    if (report.sections.size() > 1) html += element("h3", section.study->title);
    html += list_of(section.findings);
  }
  const auto has_findings = [](const Section& section) { return !section.findings.empty(); };
  if (html.ends_with("</h2>\n") && std::ranges::none_of(report.sections, has_findings))
    html +=
        element("p", "There is nothing to compare: one setting, and no claims or reference costs.");
  std::vector<std::string> notes = report.notes;
  if (!report.figure_problem.empty()) notes.push_back(report.figure_problem);
  return html +
         (notes.empty() ? "" : "<aside>" + element("h3", "Notes") + list_of(notes) + "</aside>\n");
}

std::string section_of(const Section& section, std::size_t number) {
  std::string html =
      fmt::format("<h2 id=\"study-{}\">{}</h2>\n", number, escape(section.study->title));
  for (const Table& table : section.tables) {
    html +=
        (table.title == section.study->title ? "" : element("h3", table.title)) + table_of(table);
  }
  html += reasons_of(section.verdicts);
  if (section.study->is_brief) html += list_of(section.findings);
  for (const Table& table : section.statistics) {
    html += "<details>" + element("summary", table.title) + table_of(table) + "</details>\n";
  }
  html += "<div class=\"figures\">\n";
  for (const Figure& figure : section.figures) {
    if (!figure.svg.empty()) html += figure_of(figure);
  }
  return html + "</div>\n";
}

std::string rerun_of(const Report& report) {
  std::string html = "<h2 id=\"rerun\">How to rerun</h2>\n";
  for (const Section& section : report.sections) {
    html += element("pre", section.rerun) + "<details>" +
            element("summary", section.study->spec_file) +
            element("pre", section.study->spec_text) + "</details>\n";
  }
  return html + element("h3", "Run by") + list_of(report.provenance);
}

}  // namespace

std::string to_html(const Report& report) {
  const std::string title = report.sections.size() == 1
                                ? report.sections.front().study->title
                                : fmt::format("Results of {} studies", report.sections.size());
  std::string links;
  std::string sections;
  for (std::size_t i = 0; i < report.sections.size(); ++i) {
    links += fmt::format("<a href=\"#study-{}\">{}</a>\n", i + 1,
                         escape(report.sections[i].study->name));
    sections += section_of(report.sections[i], i + 1);
  }
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, "
      "initial-scale=1\">\n{}<style>\n{}</style>\n</head>\n<body>\n{}"
      "<nav><a href=\"#findings\">Findings</a>\n{}<a href=\"#rerun\">How to "
      "rerun</a></nav>\n<main>\n{}{}{}</main>\n</body>\n</html>\n",
      element("title", title), report_assets().at("report.css"), element("h1", title), links,
      findings_of(report), sections, rerun_of(report));
}

}  // namespace clrip
