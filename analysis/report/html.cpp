#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/forest_html.hpp"
#include "analysis/report/html_parts.hpp"
#include "analysis/report/report.hpp"
#include "engine/support/text.hpp"

namespace clrip {

namespace {

std::string badge_of(const Verdict& verdict) {
  const std::string answer = answers.of(verdict.as_run.answer);
  return fmt::format("<span class=\"answer {}\">{}</span>", replace_all(answer, " ", "-"), answer);
}

std::string folded(const std::string& summary, const std::string& html) {
  return "<details>" + element("summary", summary) + html + "</details>\n";
}

std::string verdicts_of(const Section& section, const Report& report) {
  std::string html;
  for (const Verdict& verdict : section.verdicts) {
    const std::string evidence = evidence_of(verdict);
    html += fmt::format(
        "<div class=\"verdict\" id=\"{}\">{}<div><strong>{}</strong><p>{}</p>{}</div></div>\n",
        report.anchor_of(verdict), badge_of(verdict), escape_html(verdict.claim()),
        escape_html(explanation_of(verdict)),
        evidence.empty() ? "" : folded("Evidence", element("p", evidence)));
  }
  return html;
}

/// The picture comes after the first points, so that it is on the first screen.
std::string advice_of(const Advice& advice, const std::optional<Forest>& race) {
  constexpr std::size_t points_above_picture = 3;
  std::string html = "<div class=\"advice\">" + element("p", advice.headline()) + "<dl>\n";
  const bool is_split = race && advice.points.size() > points_above_picture;
  for (std::size_t i = 0; i < advice.points.size(); ++i) {
    if (is_split && i == points_above_picture)
      html += "</dl></div>\n" + html_of(*race) + "<div class=\"advice\"><dl>\n";
    html += element("dt", advice.points[i].heading) + element("dd", advice.points[i].text);
  }
  for (const Advice::Spec& spec : advice.specs) {
    html += element("dt", spec.heading) + "<dd>" + escape_html(spec.purpose) +
            "<details><summary>" + element("code", "clrip run " + spec.file) + "</summary>" +
            element("pre", spec.text) + "</details></dd>\n";
  }
  const Table& all = advice.settings;
  return html + "</dl></div>\n" + (race && !is_split ? html_of(*race) : "") +
         (advice.has_more_rows() ? folded(all.title, html_of(all))
                                 : element("h3", all.title) + html_of(all));
}

std::string findings_of(const Report& report) {
  std::string html;
  if (report.comparison) {
    const Gate& gate = report.comparison->gate;
    html += "<div class=\"advice\">" + element("p", gate.summary) + "</div>\n" +
            element("h3", gate.table.title) + html_of(gate.table);
    if (!gate.parts.rows.empty()) html += element("h3", gate.parts.title) + html_of(gate.parts);
  }
  if (report.claims) html += html_of(*report.claims);
  for (const Table& grid : report.overview.grids) html += element("h3", grid.title) + html_of(grid);
  for (const Section& section : report.sections) {
    if ((section.findings.empty() && !section.advice) || section.study->is_brief) continue;
    if (report.sections.size() > 1) html += element("h3", section.study->title);
    html += (section.advice ? advice_of(*section.advice, section.race) : "") +
            list_of(section.findings);
  }
  const auto has_findings = [](const Section& section) { return !section.findings.empty(); };
  if (html.empty() && std::ranges::none_of(report.sections, has_findings))
    html +=
        element("p", "There is nothing to compare: one setting, and no claims or reference costs.");
  std::vector<std::string> notes = report.remarks.notes;
  if (!report.figure_problem.empty()) notes.push_back(report.figure_problem);
  return "<h2 id=\"findings\">Findings</h2>\n" + html +
         (notes.empty() ? "" : "<aside>" + element("h3", "Notes") + list_of(notes) + "</aside>\n");
}

/// A lone study's title is the page's already.
std::string heading_of(const Section& section, const Report& report) {
  return section.study->title == report.title ? "Tables and figures" : section.study->title;
}

std::string figures_html(std::span<const Figure* const> figures) {
  std::string html = "<div class=\"figures\">\n";
  for (const Figure* figure : figures) html += html_of(*figure);
  return html + "</div>\n";
}

std::string section_of(const Section& section, const Report& report) {
  std::string html;
  for (const Table& table : section.tables)
    html +=
        (table.title == section.study->title ? "" : element("h3", table.title)) + html_of(table);
  html += verdicts_of(section, report);
  std::vector<const Figure*> figures;
  for (const Figure& figure : section.figures) {
    if (!figure.svg.empty()) figures.push_back(&figure);
  }
  constexpr std::size_t most_unfolded = 2;
  const std::size_t unfolded = std::min(figures.size(), most_unfolded);
  html += figures_html(std::span(figures).first(unfolded));
  if (figures.size() > unfolded)
    html += folded(counted(figures.size() - unfolded, "more figure"),
                   figures_html(std::span(figures).subspan(unfolded)));
  if (section.study->is_brief && !section.findings.empty())
    html += folded("Other findings", list_of(section.findings));
  for (const Table& table : section.statistics) html += folded(table.title, html_of(table));
  return html;
}

std::string rerun_html(const Report& report) {
  std::string html = "<h2 id=\"rerun\">How to rerun</h2>\n" + element("p", report.rerun.advice) +
                     element("pre", report.rerun.commands);
  for (const auto& [file, text] : report.rerun.specs) html += folded(file, element("pre", text));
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
               section_of(report.sections[i], report);
  }
  std::string top = element("h1", report.title);
  for (const std::string& notice : report.remarks.notices)
    top += "<p class=\"notice\">" + escape_html(notice) + "</p>\n";
  const std::string body = fmt::format(
      "{}<nav><a href=\"#findings\">Findings</a>\n{}<a href=\"#rerun\">How to "
      "rerun</a></nav>\n<main>\n{}</main>\n",
      top, links, content + rerun_html(report));
  return whole_page(report.title, body, {"report"});
}

}  // namespace clrip
