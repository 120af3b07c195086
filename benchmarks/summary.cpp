#include "benchmarks/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <sstream>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/tables/table.hpp"
#include "engine/support/text.hpp"

namespace clrip::bench {

/// Debian builds the library without NDEBUG, so it warns of itself. The timed code is not in it.
bool SummaryReporter::ReportContext(const Context& context) {
  std::stringstream lines;
  SetErrorStream(&lines);
  const bool goes_on = ConsoleReporter::ReportContext(context);
  SetErrorStream(&std::cerr);
  for (std::string line; std::getline(lines, line);) {
    if (line.find("Library was built as DEBUG") == std::string::npos) std::cerr << line << '\n';
  }
#ifndef NDEBUG
  std::cerr << "This is a debug build of clrip, so its times say little.\n";
#endif
  return goes_on;
}

void SummaryReporter::ReportRuns(const std::vector<Run>& runs) {
  ConsoleReporter::ReportRuns(runs);
  for (const Run& run : runs) {
    const std::string& name = run.run_name.function_name;
    const bool is_share = run.counters.contains("share");
    if (!is_share && !run.counters.contains("per_retailer")) continue;
    if (run.run_type == Run::RT_Aggregate && run.aggregate_name != "median") continue;
    if (!is_share && !name.starts_with("evaluate/") && !name.starts_with("stream/")) continue;
    names_[run.family_index] = name;
    figures_[name].push_back(is_share ? run.counters.at("share").value : run.GetAdjustedCPUTime());
  }
}

void SummaryReporter::Finalize() {
  if (names_.empty()) return;
  std::vector<std::string> samples;
  std::vector<std::string> decoders;
  const auto add_once = [](std::vector<std::string>& names, const std::string& name) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  };
  for (const auto& [place, name] : names_) {
    add_once(samples, name.substr(0, name.rfind('/')));
    add_once(decoders, name.substr(name.rfind('/') + 1));
  }
  Table table{.header = {"pairs"}};
  table.header.insert(table.header.end(), decoders.begin(), decoders.end());
  for (const std::string& sample : samples) {
    std::vector<Cell>& row = table.rows.emplace_back(1, Cell{sample});
    const auto greedy = figures_.find(sample + "/greedy");
    for (const std::string& decoder : decoders) {
      const auto own = figures_.find(fmt::format("{}/{}", sample, decoder));
      if (own == figures_.end()) {
        row.emplace_back();
        continue;
      }
      const double figure = median(own->second);
      std::string text = sample.starts_with("share/") ? fmt::format("{:.0f}%", 100 * figure)
                                                      : fmt::format("{:.0f} ns", figure);
      if (!sample.starts_with("share/") && greedy != figures_.end() && own != greedy)
        text += fmt::format(" ({:.2f})", figure / median(greedy->second));
      row.push_back({text, figure});
    }
  }
  table.notes = {
      "The time for one pair of genomes, and in brackets its ratio to greedy's.",
      "evaluate: random pairs. stream: those of a run of eea. share: of such a run's time."};
  GetOutputStream() << '\n' << to_terminal(table);
}

}  // namespace clrip::bench
