#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/report.hpp"
#include "analysis/report/verdict_tables.hpp"
#include "analysis/tables/tabulate.hpp"
#include "engine/support/text.hpp"
#include "system/process.hpp"

namespace clrip {
namespace {

std::string item(const std::string& text) {
  return wrapped("- " + text, "  ") + '\n';
}

std::string findings_for_terminal(const Section& section) {
  std::string text;
  for (const Verdict& verdict : section.verdicts) {
    text += item(fmt::format("[{}] {}", answers.of(verdict.as_run.answer), verdict.claim())) +
            "  " + wrapped(reason_of(verdict), "  ") + '\n';
  }
  for (const std::string& finding : section.findings) text += item(finding);
  return text.empty() ? "" : "Findings of " + printable(section.study->name) + '\n' + text + '\n';
}

std::string advice_for_terminal(const Advice& advice, const Report& report,
                                const std::string& title) {
  constexpr std::size_t heading_width = 14;
  std::vector<Advice::Point> points = advice.points;
  for (const Advice::Spec& spec : advice.specs) {
    if (!spec.purpose.empty()) points.push_back({spec.heading, spec.purpose});
    if (spec.file.empty()) continue;
    points.push_back({spec.purpose.empty() ? spec.heading : "",
                      shell_command({"clrip", "run", (report.folder / spec.file).string()})});
  }
  std::string text = wrapped(title) + "\n\n" + wrapped(advice.headline(), "    ") + "\n\n";
  for (const auto& [heading, sentences] : points) {
    // A command must stay on one line to be copied.
    const std::string lines = sentences.starts_with("clrip ")
                                  ? printable(sentences)
                                  : wrapped(sentences, "", terminal_width - heading_width);
    text += fmt::format("{:<{}}{}\n", heading, heading_width,
                        replace_all(lines, "\n", '\n' + std::string(heading_width, ' ')));
  }
  return text + '\n' + to_terminal(advice.best_rows()) + '\n';
}

std::string picture_in_markdown(const std::optional<Forest>& forest) {
  if (!forest || forest->figure.svg.empty()) return "";
  return fmt::format("\n![{}](figures/{}.svg)\n", escape_markdown(forest->title),
                     forest->figure.name);
}

std::string advice_in_markdown(const Advice& advice, const std::optional<Forest>& race) {
  std::string text = "**" + escape_markdown(advice.headline()) + "**\n\n";
  for (const auto& [heading, sentences] : advice.points)
    text += "- **" + heading + ":** " + escape_markdown(sentences) + '\n';
  for (const Advice::Spec& spec : advice.specs) {
    text += "- **" + spec.heading + ":** " + escape_markdown(spec.purpose) +
            (spec.purpose.empty() ? "`" : " `") + "clrip run " + spec.file + "`\n";
  }
  return text + picture_in_markdown(race) + "\n#" + to_markdown(advice.best_rows()) + '\n';
}

std::string findings_in_markdown(const Section& section) {
  if (section.verdicts.empty() && section.findings.empty() && !section.advice) return "";
  std::string text = "\n### " + escape_markdown(section.study->title) + "\n\n";
  if (section.advice) text += advice_in_markdown(*section.advice, section.race);
  for (const Verdict& verdict : section.verdicts) {
    text += fmt::format("- **{}:** {}\\\n  {}\n", answers.of(verdict.as_run.answer),
                        escape_markdown(verdict.claim()), escape_markdown(reason_of(verdict)));
  }
  for (const std::string& finding : section.findings)
    text += "- " + escape_markdown(finding) + '\n';
  return text;
}

}  // namespace

std::string to_markdown(const Report& report) {
  std::string text = "# " + escape_markdown(report.title) + "\n\n## Findings\n";
  if (report.comparison) {
    const Gate& gate = report.comparison->gate;
    text += "\n**" + escape_markdown(gate.summary) + "**\n\n" + to_markdown(gate.table);
    if (!gate.parts.rows.empty()) text += '\n' + to_markdown(shortened(gate.parts));
  }
  if (!report.overview.verdicts.empty())
    text += picture_in_markdown(report.claims) + '\n' +
            to_markdown(claims_table(report.overview.verdicts));
  for (const Table& grid : report.overview.grids) text += '\n' + to_markdown(shortened(grid));
  std::string details;
  for (const Section& section : report.sections)
    (section.study->is_brief ? details : text) += findings_in_markdown(section);
  if (!report.notes.empty()) text += "\n## Notes\n\n";
  for (const std::string& note : report.notes) text += "- " + escape_markdown(note) + '\n';
  text += "\n## Tables\n";
  for (const Section& section : report.sections) {
    for (const Table& table : section.tables) text += '\n' + to_markdown(shortened(table));
  }
  if (!details.empty()) text += "\n## Details\n" + details;
  text += "\n## How to rerun\n\n" + escape_markdown(report.rerun.advice) + "\n\n    " +
          replace_all(report.rerun.commands, "\n", "\n    ") + '\n';
  for (const std::string& source : report.provenance)
    text += "\nRun by " + escape_markdown(source) + ".\n";
  return text;
}

std::string to_terminal(const Report& report, const std::vector<std::string>& studies) {
  std::string advice;
  std::string tables;
  std::string findings;
  std::vector<std::string> notes;
  std::vector<const Section*> shown;
  for (const Section& section : report.sections) {
    if (std::ranges::count(studies, section.study->name) == 0) continue;
    shown.push_back(&section);
    if (section.advice)
      advice += advice_for_terminal(*section.advice, report, section.study->title);
    for (const Table& table : section.tables) tables += to_terminal(shortened(table)) + '\n';
    if (!section.study->is_brief) findings += findings_for_terminal(section);
    for (const std::string& note : notes_on(*section.study)) {
      if (std::ranges::count(notes, item(note)) == 0) notes.push_back(item(note));
    }
  }
  Overview overview = overview_of(shown);
  // The other studies' verdicts stand in full among their findings.
  std::erase_if(overview.verdicts, [](const Verdict& verdict) { return !verdict.study->is_brief; });
  if (!overview.verdicts.empty()) findings += to_terminal(claims_table(overview.verdicts)) + '\n';
  for (const Table& grid : overview.grids) findings += to_terminal(shortened(grid)) + '\n';
  if (report.comparison) {
    constexpr std::size_t most_parts_shown = 8;
    const Gate& gate = report.comparison->gate;
    if (!gate.parts.rows.empty())
      findings += to_terminal(shortened(gate.parts, most_parts_shown)) + '\n';
    findings += to_terminal(gate.table) + '\n' + wrapped(gate.summary) + "\n\n";
  }
  return advice + tables + findings + (notes.empty() ? "" : "Notes\n" + join(notes, ""));
}

}  // namespace clrip
