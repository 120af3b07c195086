#include "analysis/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/figures/study_figures.hpp"
#include "analysis/file_names.hpp"
#include "analysis/inference/findings.hpp"
#include "analysis/inference/tuned_parameters.hpp"
#include "analysis/report/first_screen.hpp"
#include "analysis/report/verdict_tables.hpp"
#include "analysis/shared_instances.hpp"
#include "analysis/tables/instance_table.hpp"
#include "analysis/tables/latex.hpp"
#include "analysis/tables/race_table.hpp"
#include "analysis/tables/tabulate.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

Table failure_table(const Observations& observations) {
  const Study& study = observations.study();
  Table table{study.name + "-failures", "Failed runs", {"run", "status", "message"}};
  for (const Observation& one : observations.planned()) {
    if (one.result == nullptr || one.is_ok()) continue;
    table.rows.push_back(
        {{study.describe(one.run)}, {statuses.of(one.result->status)}, {one.result->message}});
  }
  return table;
}

/// For the id of each build and machine, the days on which its runs ended.
using DaysBySource = std::map<std::uint64_t, std::set<std::string>>;

std::string provenance_text(const Provenance& source, const std::set<std::string>& days) {
  const std::string when =
      days.empty()       ? ""
      : days.size() == 1 ? ", on " + *days.begin() + " (UTC)"
                         : fmt::format(", from {} to {} (UTC)", *days.begin(), *days.rbegin());
  return fmt::format("clrip {} ({}), {}, on {} with {}{}", source.version, source.commit,
                     source.compiler, source.cpu, counted(source.threads, "thread"), when);
}

void describe_race(const Observations& observations, Section& section) {
  add_costs_of_race(observations, section.tables.front());
  const std::vector<TunedParameter> parameters = tuned_parameters_of(observations);
  if (parameters.empty()) return;
  section.findings.push_back(section.tuned_parameters = text_on(parameters));
  section.figures.push_back(figure_on(parameters));
}

void describe_fronts(const std::vector<Front>& fronts, Section& section) {
  for (const Front& front : fronts) {
    section.findings.push_back(front.text());
    if (front.unbeaten.size() > 1) section.tables.push_back(front.table(section.study->name));
  }
}

/// The spec's own tables come first. Without any, the table of all cells does, unless there is
/// advice. The summary says much the same as that one, and the table by instance as any table of a
/// single instance.
void arrange_tables(const Observations& observations, std::optional<Table> summary,
                    Section& section) {
  const Study& study = observations.study();
  if (study.tables.empty() && (study.is_brief || section.advice)) {
    section.tables.front().title = "Runs, cost and time in each cell";
    section.statistics.push_back(std::move(section.tables.front()));
    section.tables.clear();
  }
  if (summary)
    (study.tables.empty() || study.is_brief ? section.files : section.statistics)
        .push_back(std::move(*summary));
  if (std::optional<Table> table = instance_table(observations)) {
    const bool repeats =
        table->rows.size() == 1 + table->summary_rows || (study.is_brief && !study.tables.empty());
    std::vector<Table>& place = repeats ? section.files : section.statistics;
    place.insert(place.begin(), std::move(*table));
  }
  if (Table failures = failure_table(observations); !failures.rows.empty())
    section.statistics.insert(section.statistics.begin(), std::move(failures));
  if (!section.verdicts.empty()) {
    section.statistics.push_back(evidence_table(section.verdicts));
    section.statistics.back().name = study.name + "-evidence";
  }
}

Section section_on(const Study& study, const Results& results, DaysBySource& sources) {
  const Observations observations(study, results);
  Analysis analysis = analyse(observations);
  Section section{&study, std::move(analysis.findings), judge_claims(observations),
                  tabulate(observations.common()), std::move(analysis.tables)};
  for (Table& table : section.tables) note_common_instances(observations, table);
  if (study.is_race()) describe_race(observations, section);
  if (analysis.decision) {
    section.advice = advice_on(study, analysis);
    section.race = race_picture(study, *analysis.decision);
  }
  arrange_tables(observations, std::move(analysis.summary), section);
  if (!study.is_race()) {
    const std::vector<Front> fronts = fronts_of(observations.common());
    describe_fronts(fronts, section);
    section.figures = figures_of(observations, analysis.decision, fronts, results);
  }
  for (const Observation& one : observations.planned()) {
    if (one.result == nullptr) continue;
    std::set<std::string>& days = sources[one.result->provenance];
    const std::string& time = one.result->finished_at;
    if (!time.empty()) days.insert(time.substr(0, std::string_view("2000-01-31").size()));
  }
  return section;
}

/// Writes tables and figures under distinct names, and removes those that an earlier report wrote
/// and this one does not, so that no stale result lies among the new ones.
class Outputs {
 public:
  explicit Outputs(fs::path folder) : folder_(std::move(folder)) {}

  void write(const Table& table, const std::vector<std::string>& notes) {
    Table noted = table;
    noted.notes.insert(noted.notes.end(), notes.begin(), notes.end());
    write("tables/" + table.name + ".md", to_markdown(noted));
    write("tables/" + table.name + ".csv", to_csv(noted));
    write("tables/" + table.name + ".tex", to_latex(noted));
  }

  void write(Advice& advice, const std::string& study) {
    const std::string stem = spec_names_.claim(study);
    for (Advice::Spec& spec : advice.specs) write(spec.file = stem + spec.suffix, spec.text);
  }

  void add(Figure& figure, const std::string& prefix) {
    figure.name = figure_names_.claim(prefix + figure.name);
    for (const char* extension : {".gp", ".dat", ".svg", ".pdf"})
      written_.push_back("figures/" + figure.name + extension);
    figures_.push_back(&figure);
  }

  std::string finish() {
    const fs::path list = folder_ / ".report-files";
    for (const std::string& old : split(fs::exists(list) ? read_text(list) : "", '\n')) {
      const fs::path parent = fs::path(old).parent_path();
      std::error_code ignored;
      const bool is_ours =
          parent == "tables" || parent == "figures" ||
          (parent.empty() && (old.ends_with(recommended_suffix) || old.ends_with(next_suffix)));
      if (is_ours && std::ranges::count(written_, old) == 0) fs::remove(folder_ / old, ignored);
    }
    write_atomically(list, join(written_, "\n"));
    return draw_figures(figures_, folder_ / "figures");
  }

 private:
  void write(const std::string& name, const std::string& content) {
    write_atomically(folder_ / name, content);
    written_.push_back(name);
  }

  fs::path folder_;
  FileNames figure_names_;
  FileNames spec_names_;
  std::vector<std::string> written_;
  std::vector<Figure*> figures_;
};

/// The studies' own title if there is one study, or else what they are part of, or else their
/// titles.
std::string title_of(const std::vector<Section>& sections) {
  constexpr std::size_t most_named = 3;
  if (sections.size() == 1) return sections.front().study->title;
  std::vector<std::string> titles;
  for (const Section& section : sections) {
    const std::string& title =
        section.study->part_of.empty() ? section.study->title : section.study->part_of;
    if (std::ranges::count(titles, title) == 0) titles.push_back(title);
  }
  if (titles.size() <= most_named) return titles.empty() ? "No studies yet" : join(titles, "; ");
  return fmt::format("{}; {}; and {} more", titles[0], titles[1], titles.size() - 2);
}

}  // namespace

std::string Report::anchor_of(const Verdict& verdict) const {
  const auto section = std::ranges::find(sections, verdict.study, &Section::study);
  const auto own = std::ranges::find_if(section->verdicts, [&](const Verdict& other) {
    return other.spec == verdict.spec && other.reading == verdict.reading;
  });
  return fmt::format("study-{}-claim-{}", section - sections.begin() + 1,
                     own - section->verdicts.begin() + 1);
}

Overview overview_of(const std::vector<const Section*>& sections) {
  Overview overview;
  for (const Section* section : sections)
    std::ranges::copy(section->verdicts, std::back_inserter(overview.verdicts));
  overview.grids = reading_grids(overview.verdicts);
  std::erase_if(overview.verdicts, [](const Verdict& verdict) {
    return verdict.study->is_brief && !verdict.reading.empty();
  });
  return overview;
}

Remarks remarks_on(const std::vector<const Section*>& sections) {
  Remarks remarks;
  const auto add = [](const std::string& text, std::vector<std::string>& known) {
    if (!text.empty() && std::ranges::count(known, text) == 0) known.push_back(text);
  };
  for (const Section* section : sections) {
    add(section->study->notice, remarks.notices);
    for (const std::string& note : notes_on(*section->study)) add(note, remarks.notes);
  }
  return remarks;
}

std::vector<std::pair<Table*, std::vector<std::string>>> Report::tables() {
  std::vector<std::pair<Table*, std::vector<std::string>>> all;
  const auto add = [&](Table& table) { all.push_back({&table, {}}); };
  if (comparison) add(comparison->gate.table);
  if (comparison && !comparison->gate.parts.rows.empty()) add(comparison->gate.parts);
  for (Section& section : sections) {
    auto [sentences, notes] = remarks_on({&section});
    sentences.insert(sentences.end(), notes.begin(), notes.end());
    for (Table& table : section.tables) all.emplace_back(&table, sentences);
    std::ranges::for_each(section.statistics, add);
    std::ranges::for_each(section.files, add);
    if (section.advice) add(section.advice->settings);
  }
  if (!verdicts.rows.empty()) add(verdicts);
  std::ranges::for_each(overview.grids, add);
  return all;
}

Report make_report(const Results& results, const VersionReport* comparison) {
  Report report;
  DaysBySource sources;
  for (const std::string& name : results.names_as_run())
    report.sections.push_back(section_on(results.study_named(name), results, sources));
  for (const auto& [id, days] : sources)
    report.provenance.push_back(provenance_text(results.provenance().at(id), days));
  report.title = comparison == nullptr ? title_of(report.sections) : comparison->title;
  if (comparison != nullptr) report.comparison = *comparison;
  std::vector<Verdict> verdicts;
  std::vector<const Section*> sections;
  std::vector<const Study*> studies;
  for (const Section& section : report.sections) {
    sections.push_back(&section);
    studies.push_back(section.study);
    verdicts.insert(verdicts.end(), section.verdicts.begin(), section.verdicts.end());
  }
  report.remarks = remarks_on(sections);
  report.verdicts = verdict_table(verdicts);
  report.overview = overview_of(sections);
  std::vector<std::string> anchors;
  for (const Verdict& verdict : report.overview.verdicts)
    anchors.push_back(report.anchor_of(verdict));
  report.claims = claims_picture(report.overview.verdicts, anchors);
  report.rerun = comparison == nullptr ? rerun_of(studies) : comparison->rerun;
  FileNames names;
  for (const auto& entry : report.tables()) entry.first->name = names.claim(entry.first->name);
  return report;
}

Report write_report(const Results& results, const fs::path& folder,
                    const VersionReport* comparison) {
  Report report = make_report(results, comparison);
  report.folder = folder;
  Outputs outputs(folder);
  if (report.claims) outputs.add(report.claims->figure, "");
  for (const auto& [table, notes] : report.tables()) outputs.write(*table, notes);
  for (Section& section : report.sections) {
    if (section.advice) outputs.write(*section.advice, section.study->name);
    if (section.race) outputs.add(section.race->figure, section.study->name + '-');
    for (Figure& figure : section.figures) outputs.add(figure, section.study->name + '-');
  }
  report.figure_problem = outputs.finish();
  write_atomically(folder / "report.md", to_markdown(report));
  write_atomically(folder / "report.html", to_html(report));
  return report;
}

}  // namespace clrip
