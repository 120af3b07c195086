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
  const auto add_once = [](std::vector<std::string>& names, const std::string& name) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  };
  for (const Run& run : runs) {
    const std::string& name = run.run_name.function_name;
    const bool is_share = run.counters.contains("share");
    if (!is_share && !run.counters.contains("per_retailer")) continue;
    if (run.run_type == Run::RT_Aggregate && run.aggregate_name != "median") continue;
    if (!is_share && !name.starts_with("evaluate/") && !name.starts_with("stream/")) continue;
    add_once(samples_, name.substr(0, name.rfind('/')));
    add_once(decoders_, name.substr(name.rfind('/') + 1));
    figures_[name].push_back(is_share ? run.counters.at("share").value : run.GetAdjustedCPUTime());
  }
}

void SummaryReporter::Finalize() {
  if (samples_.empty()) return;
  Table table{.header = {"pairs"}};
  table.header.insert(table.header.end(), decoders_.begin(), decoders_.end());
  for (const std::string& sample : samples_) {
    std::vector<Cell>& row = table.rows.emplace_back(1, Cell{sample});
    const auto greedy = figures_.find(sample + "/greedy");
    for (const std::string& decoder : decoders_) {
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
