#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "analysis/figures/forest.hpp"
#include "analysis/inference/claims.hpp"
#include "analysis/inference/gate.hpp"
#include "analysis/report/advice.hpp"
#include "analysis/report/rerun.hpp"

namespace clrip {

/// All that is said of one study.
struct Section {
  const Study* study = nullptr;
  std::vector<std::string> findings = {};
  std::vector<Verdict> verdicts = {};
  std::vector<Table> tables = {};      ///< Those the spec asks for.
  std::vector<Table> statistics = {};  ///< Those that every study gets.
  std::vector<Table> files = {};       ///< Those that repeat another, and so only get their files.
  std::vector<Figure> figures = {};    ///< Those that bear most on its verdicts come first.
  std::optional<Advice> advice = std::nullopt;
  std::optional<Forest> race = std::nullopt;  ///< The picture that goes with the advice.
  std::string tuned_parameters = {};  ///< For a tuning's race, the finding on what mattered.
};

/// What is said of the claims of several studies together.
struct Overview {
  /// Those that get a line of their own. A brief study's readings are only in the grids.
  std::vector<Verdict> verdicts;
  std::vector<Table> grids;
};

Overview overview_of(const std::vector<const Section*>& sections);

/// What several studies say of themselves, with each sentence once.
struct Remarks {
  std::vector<std::string> notices;  ///< For the top of a report.
  std::vector<std::string> notes;
};

Remarks remarks_on(const std::vector<const Section*>& sections);

/// What a report of two versions says beyond its studies.
struct VersionReport {
  std::string title;
  Rerun rerun;
  Gate gate;
};

/// It refers to the results, which must outlive it.
struct Report {
  std::string title;
  std::filesystem::path folder;
  std::optional<VersionReport> comparison;
  std::vector<Section> sections;
  Overview overview;
  std::optional<Forest> claims;  ///< The picture of the overview's verdicts.
  Table verdicts;                ///< Of all the studies' claims.
  Remarks remarks;
  Rerun rerun;
  std::vector<std::string> provenance;  ///< Each build and machine, with the days of its runs.
  std::string figure_problem;           ///< Why some figures are not drawn, if so.

  /// The id of a verdict's evidence in the page. It may be a copy of a section's verdict.
  [[nodiscard]] std::string anchor_of(const Verdict& verdict) const;
  /// Every table that gets a file, each with the notes that its file adds.
  [[nodiscard]] std::vector<std::pair<Table*, std::vector<std::string>>> tables();
};

/// Analyses every study. It writes nothing, and so draws no figure.
Report make_report(const Results& results, const VersionReport* comparison = nullptr);

/// The same, and writes report.html, report.md, tables/, figures/ and the recommended
/// specs in the folder.
Report write_report(const Results& results, const std::filesystem::path& folder,
                    const VersionReport* comparison = nullptr);

std::string to_html(const Report& report);
std::string to_markdown(const Report& report);
/// The advice, the tables and then the findings of the studies named.
std::string to_terminal(const Report& report, const std::vector<std::string>& studies);

}  // namespace clrip
