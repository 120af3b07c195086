#include <fmt/core.h>

#include <algorithm>

#include "analysis/report/report.hpp"
#include "analysis/tables/tabulate.hpp"
#include "engine/support/text.hpp"

namespace clrip {

std::string to_markdown(const Report& report) {
  std::string text = "# Results\n\n## Findings\n";
  for (const Section& section : report.sections) {
    if (section.verdicts.empty() && section.findings.empty()) continue;
    text += "\n### " + escape_markdown(section.study->title) + "\n\n";
    for (const Verdict& verdict : section.verdicts) {
      text += fmt::format("- **{}:** {}\\\n  {}\n", verdict.outcome, escape_markdown(verdict.claim),
                          escape_markdown(verdict.reason()));
    }
    for (const std::string& finding : section.findings)
      text += "- " + escape_markdown(finding) + '\n';
  }
  if (!report.notes.empty()) text += "\n## Notes\n\n";
  for (const std::string& note : report.notes) text += "- " + escape_markdown(note) + '\n';
  text += "\n## Tables\n";
  for (const Section& section : report.sections) {
    for (const Table& table : section.tables) text += '\n' + to_markdown(shortened(table));
  }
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
  const auto item = [](const std::string& text) { return wrapped("- " + text, "  ") + '\n'; };
  for (const Section& section : report.sections) {
    if (std::ranges::count(studies, section.study->name) == 0) continue;
    for (const Table& table : section.tables) tables += to_terminal(shortened(table)) + '\n';
    std::string own;
    for (const Verdict& verdict : section.verdicts) {
      own += item(fmt::format("[{}] {}", verdict.outcome, verdict.claim)) + "  " +
             wrapped(verdict.reason(), "  ") + '\n';
    }
    for (const std::string& finding : section.findings) own += item(finding);
    if (!own.empty())
      findings += "Findings of " + printable(section.study->name) + '\n' + own + '\n';
    for (const std::string& note : notes_on(*section.study)) {
      if (std::ranges::count(notes, item(note)) == 0) notes.push_back(item(note));
    }
  }
  return tables + findings + (notes.empty() ? "" : "Notes\n" + join(notes, ""));
}

}  // namespace clrip
