#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "analysis/figures/figure.hpp"
#include "analysis/inference/claims.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// All that is said of one study.
struct Section {
  const Study* study = nullptr;
  std::vector<std::string> findings = {};
  std::vector<Verdict> verdicts = {};
  std::vector<Table> tables = {};      ///< Those the spec asks for.
  std::vector<Table> statistics = {};  ///< Those that every study gets.
  std::vector<Figure> figures = {};
  std::string rerun = {};
};

/// What is said of the claims of several studies together.
struct Overview {
  /// Those that get a line of their own. A brief study's readings are only in the grids.
  std::vector<Verdict> verdicts;
  std::vector<Table> grids;
};

Overview overview_of(const std::vector<const Section*>& sections);

/// It refers to the results, which must outlive it.
struct Report {
  std::vector<Section> sections;
  Overview overview;
  std::vector<std::string> notes;
  std::vector<std::string> provenance;
  std::string figure_problem;  ///< Why some figures are not drawn, if so.
};

/// Analyses every study, and writes report.html, report.md, tables/ and figures/ in the folder.
Report write_report(const Results& results, const std::filesystem::path& folder);

std::string to_html(const Report& report);
std::string to_markdown(const Report& report);
/// The tables and then the findings of the studies named.
std::string to_terminal(const Report& report, const std::vector<std::string>& studies);

/// The table's first rows, with a note where there are more.
Table shortened(Table table);

}  // namespace clrip
