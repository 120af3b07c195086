#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/html_parts.hpp"
#include "analysis/report/report.hpp"
#include "analysis/report/verdict_tables.hpp"
#include "engine/support/text.hpp"

namespace clrip {

namespace {

std::string badge_of(const Verdict& verdict) {
  const std::string answer = answers.of(verdict.as_run.answer);
  return fmt::format("<span class=\"answer {}\">{}</span>", replace_all(answer, " ", "-"), answer);
}

/// Each cell carries its column's title, which a narrow screen shows beside it.
std::string claims_of(const std::vector<Verdict>& verdicts) {
  const Table table = claims_table(verdicts);
  std::string html = element("h3", table.title) + "<table class=\"claims\">\n<thead><tr>";
  for (const std::string& title : table.header)
    html += "<th scope=\"col\">" + escape_html(title) + "</th>";
  html += "</tr></thead>\n<tbody>\n";
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    const std::vector<Cell>& row = table.rows[i];
    html += "<tr><th scope=\"row\">" + escape_html(row.front().text) + "</th>";
    for (std::size_t column = 1; column + 1 < row.size(); ++column) {
      html += fmt::format("<td data-title=\"{}\">{}</td>", escape_html(table.header[column]),
                          escape_html(row[column].text));
    }
    html += fmt::format("<td>{} {}</td></tr>\n", badge_of(verdicts[i]),
                        escape_html(explanation_of(verdicts[i])));
  }
  return html + "</tbody></table>\n" + notes_of(table);
}

std::string reasons_of(const std::vector<Verdict>& verdicts) {
  std::string html;
  for (const Verdict& verdict : verdicts) {
    html += fmt::format("<div class=\"verdict\">{}<div><strong>{}</strong><p>{}</p></div></div>\n",
                        badge_of(verdict), escape_html(verdict.claim()),
                        escape_html(reason_of(verdict)));
  }
  return html;
}

std::string advice_of(const Advice& advice) {
  std::string html = "<div class=\"advice\">" + element("p", advice.headline()) + "<dl>\n";
  for (const auto& [heading, sentences] : advice.points)
    html += element("dt", heading) + element("dd", sentences);
  if (!advice.spec_file.empty()) {
    html += "<dt>To run it</dt><dd><details><summary>" +
            element("code", "clrip run " + advice.spec_file) + "</summary>" +
            element("pre", advice.spec) + "</details></dd>\n";
  }
  const Table best = advice.best_rows();
  return html + "</dl></div>\n" + element("h3", best.title) + html_of(best);
}

std::string findings_of(const Report& report) {
  std::string html;
  if (report.comparison) {
    const Gate& gate = report.comparison->gate;
    html += "<div class=\"advice\">" + element("p", gate.summary) + "</div>\n" +
            element("h3", gate.table.title) + html_of(gate.table);
    if (!gate.parts.rows.empty()) html += element("h3", gate.parts.title) + html_of(gate.parts);
  }
  if (!report.overview.verdicts.empty()) html += claims_of(report.overview.verdicts);
  for (const Table& grid : report.overview.grids) html += element("h3", grid.title) + html_of(grid);
  for (const Section& section : report.sections) {
    if ((section.findings.empty() && !section.advice) || section.study->is_brief) continue;
    if (report.sections.size() > 1) html += element("h3", section.study->title);
    html += (section.advice ? advice_of(*section.advice) : "") + list_of(section.findings);
  }
  const auto has_findings = [](const Section& section) { return !section.findings.empty(); };
  if (html.empty() && std::ranges::none_of(report.sections, has_findings))
    html +=
        element("p", "There is nothing to compare: one setting, and no claims or reference costs.");
  std::vector<std::string> notes = report.notes;
  if (!report.figure_problem.empty()) notes.push_back(report.figure_problem);
  return "<h2 id=\"findings\">Findings</h2>\n" + html +
         (notes.empty() ? "" : "<aside>" + element("h3", "Notes") + list_of(notes) + "</aside>\n");
}

/// A lone study's title is the page's already.
std::string heading_of(const Section& section, const Report& report) {
  return section.study->title == report.title ? "Tables and figures" : section.study->title;
}

std::string folded(const Table& table) {
  return "<details>" + element("summary", table.title) + html_of(table) + "</details>\n";
}

std::string section_of(const Section& section) {
  std::string html;
  for (const Table& table : section.tables)
    html +=
        (table.title == section.study->title ? "" : element("h3", table.title)) + html_of(table);
  html += reasons_of(section.verdicts);
  if (section.study->is_brief) html += list_of(section.findings);
  if (section.advice && section.advice->has_more_rows()) html += folded(section.advice->settings);
  for (const Table& table : section.statistics) html += folded(table);
  html += "<div class=\"figures\">\n";
  for (const Figure& figure : section.figures) {
    if (!figure.svg.empty()) html += html_of(figure);
  }
  return html + "</div>\n";
}

std::string rerun_of(const Report& report) {
  std::string html =
      "<h2 id=\"rerun\">How to rerun</h2>\n" + element("pre", join(report.commands(), "\n"));
  for (const Section& section : report.sections)
    html += "<details>" + element("summary", section.study->spec_file) +
            element("pre", section.study->spec_text) + "</details>\n";
  return html + element("h3", "Run by") + list_of(report.provenance);
}

}  // namespace

std::string to_html(const Report& report) {
  std::string links;
  std::string content = findings_of(report);
  for (std::size_t i = 0; i < report.sections.size(); ++i) {
    const std::string heading = escape_html(heading_of(report.sections[i], report));
    links += fmt::format("<a href=\"#study-{}\">{}</a>\n", i + 1, heading);
    content += fmt::format("<h2 id=\"study-{}\">{}</h2>\n", i + 1, heading) +
               section_of(report.sections[i]);
  }
  const std::string body = fmt::format(
      "{}<nav><a href=\"#findings\">Findings</a>\n{}<a href=\"#rerun\">How to "
      "rerun</a></nav>\n<main>\n{}</main>\n",
      element("h1", report.title), links, content + rerun_of(report));
  return whole_page(report.title, body, {"report"});
}

}  // namespace clrip
