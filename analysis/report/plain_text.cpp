#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/report.hpp"
#include "analysis/report/verdict_tables.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::string item(const std::string& text) {
  return wrapped("- " + text, "  ") + '\n';
}

/// Such as "Contradicted. The cost rises."
std::string line_of(const Verdict& verdict) {
  std::string line = answers.of(verdict.as_run.answer) + ". " + explanation_of(verdict);
  line.front() = static_cast<char>(std::toupper(line.front()));
  return std::string(trim(line));
}

std::string verdicts_for_terminal(const std::vector<Verdict>& verdicts) {
  const auto indented = [](const std::string& line) {
    return line.empty() ? "" : "  " + wrapped(line, "  ", terminal_width - 2) + '\n';
  };
  std::string text;
  bool has_choice = false;
  for (const Verdict& verdict : verdicts) {
    text += item(fmt::format("[{}] {}", answers.of(verdict.as_run.answer), verdict.claim())) +
            indented(explanation_of(verdict)) + indented(measured_effect(verdict));
    has_choice = has_choice || verdict.as_run.evidence.size() > 1;
  }
  if (verdicts.size() > 1) text = wrapped(claims_title(verdicts)) + "\n\n" + text;
  if (has_choice)
    text += '\n' +
            wrapped(std::string(on_decisive_comparisons) + " In brackets is its 95% interval.") +
            '\n';
  return text;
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
  std::string text = wrapped(title) + "\n\n" + wrapped(advice.headline(), "    ") + '\n';
  for (const auto& [heading, sentences] : points) {
    // A command must stay on one line to be copied.
    const std::string lines = sentences.starts_with("clrip ")
                                  ? printable(sentences)
                                  : wrapped(sentences, "", terminal_width - heading_width);
    text += fmt::format("{:<{}}{}\n", heading, heading_width,
                        replace_all(lines, "\n", '\n' + std::string(heading_width, ' ')));
  }
  Table best = advice.best_rows();
  if (!advice.has_more_rows()) best.title.clear();
  // The reason takes the place of "yes", which leaves room for a grid of four parameters.
  const auto ruled_out = std::ranges::find(best.header, "ruled out") - best.header.begin();
  if (ruled_out < std::ssize(best.header)) {
    for (std::vector<Cell>& row : best.rows) {
      if (!row.back().text.empty()) std::swap(*(row.begin() + ruled_out), row.back());
    }
    best.csv_only.insert(best.header.back());
  }
  return text + '\n' + to_terminal(best);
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
    const std::string evidence = evidence_of(verdict);
    text +=
        fmt::format("- **{}**\\\n  {}\n", escape_markdown(verdict.claim()),
                    escape_markdown(line_of(verdict) + (evidence.empty() ? "" : ' ' + evidence)));
  }
  for (const std::string& finding : section.findings)
    text += "- " + escape_markdown(finding) + '\n';
  return text;
}

}  // namespace

std::string to_markdown(const Report& report) {
  std::string text = "# " + escape_markdown(report.title) + '\n';
  for (const std::string& notice : report.remarks.notices)
    text += "\n**" + escape_markdown(notice) + "**\n";
  text += "\n## Findings\n";
  if (report.comparison) {
    const Gate& gate = report.comparison->gate;
    text += "\n**" + escape_markdown(gate.summary) + "**\n\n" + to_markdown(gate.table);
    if (!gate.parts.rows.empty()) text += '\n' + to_markdown(shortened(gate.parts));
  }
  Table claims{.title = claims_title(report.overview.verdicts),
               .header = {"claim", "verdict", "ours (95% interval)", "reported"},
               .notes = {std::string(on_decisive_comparisons)}};
  for (const Verdict& verdict : report.overview.verdicts) {
    claims.rows.push_back({{verdict.claim()},
                           {line_of(verdict)},
                           {measured_effect(verdict)},
                           {reported_effects(verdict)}});
  }
  if (!claims.rows.empty()) text += picture_in_markdown(report.claims) + '\n' + to_markdown(claims);
  for (const Table& grid : report.overview.grids) text += '\n' + to_markdown(shortened(grid));
  std::string details;
  for (const Section& section : report.sections)
    (section.study->is_brief ? details : text) += findings_in_markdown(section);
  if (!report.remarks.notes.empty()) text += "\n## Notes\n\n";
  for (const std::string& note : report.remarks.notes) text += "- " + escape_markdown(note) + '\n';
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
  std::vector<const Section*> shown;
  for (const Section& section : report.sections) {
    if (std::ranges::count(studies, section.study->name) > 0) shown.push_back(&section);
  }
  const Remarks remarks = remarks_on(shown);
  std::vector<std::string> paragraphs;
  paragraphs.reserve(remarks.notices.size());
  for (const std::string& notice : remarks.notices) paragraphs.push_back(wrapped(notice) + '\n');
  for (const Section* section : shown) {
    if (section->advice)
      paragraphs.push_back(advice_for_terminal(*section->advice, report, section->study->title));
    for (const Table& table : section->tables) paragraphs.push_back(to_terminal(shortened(table)));
  }
  const Overview overview = overview_of(shown);
  paragraphs.push_back(verdicts_for_terminal(overview.verdicts));
  for (const Section* section : shown) {
    if (section->study->is_brief || section->findings.empty()) continue;
    paragraphs.push_back(shown.size() > 1 ? "Findings of " + printable(section->study->name) + '\n'
                                          : "");
    for (const std::string& finding : section->findings) paragraphs.back() += item(finding);
  }
  for (const Table& grid : overview.grids) paragraphs.push_back(to_terminal(shortened(grid)));
  if (report.comparison) {
    constexpr std::size_t most_parts_shown = 8;
    const Gate& gate = report.comparison->gate;
    if (!gate.parts.rows.empty())
      paragraphs.push_back(to_terminal(shortened(gate.parts, most_parts_shown)));
    paragraphs.push_back(to_terminal(gate.table) + '\n' + wrapped(gate.summary) + '\n');
  }
  if (!remarks.notes.empty()) paragraphs.emplace_back("Notes\n");
  for (const std::string& note : remarks.notes) paragraphs.back() += item(note);
  std::erase(paragraphs, "");
  return join(paragraphs, "\n");
}

}  // namespace clrip
