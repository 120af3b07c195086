#include <fmt/core.h>

#include <algorithm>

#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/report.hpp"
#include "analysis/report/verdict_tables.hpp"
#include "analysis/tables/tabulate.hpp"
#include "engine/support/text.hpp"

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

std::string findings_in_markdown(const Section& section) {
  if (section.verdicts.empty() && section.findings.empty()) return "";
  std::string text = "\n### " + escape_markdown(section.study->title) + "\n\n";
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
  std::string text = "# Results\n\n## Findings\n";
  if (!report.overview.verdicts.empty())
    text += '\n' + to_markdown(claims_table(report.overview.verdicts));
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
  text += "\n## How to rerun\n\n";
  for (const Section& section : report.sections)
    text += "    " + replace_all(section.rerun, "\n", "\n    ") + '\n';
  for (const std::string& source : report.provenance)
    text += "\nRun by " + escape_markdown(source) + ".\n";
  return text;
}

std::string to_terminal(const Report& report, const std::vector<std::string>& studies) {
  std::string tables;
  std::string findings;
  std::vector<std::string> notes;
  std::vector<const Section*> shown;
  for (const Section& section : report.sections) {
    if (std::ranges::count(studies, section.study->name) == 0) continue;
    shown.push_back(&section);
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
  return tables + findings + (notes.empty() ? "" : "Notes\n" + join(notes, ""));
}

}  // namespace clrip
