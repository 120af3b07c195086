#include <iostream>

#include "analysis/export/run_parts.hpp"
#include "analysis/export/run_tables.hpp"
#include "cli/command.hpp"
#include "engine/files/documents/assignments.hpp"

namespace clrip::cli {
namespace {

Exit export_results(const Arguments& arguments) {
  const bool as_json =
      arguments.has("--format") && choice_of(arguments.node("--format"), {"csv", "json"}) == "json";
  const RunTable table =
      arguments.has("--table") ? choice_of(arguments.node("--table"), run_tables) : RunTable::runs;
  const Results results = Results::of_folder(arguments.text("DIR"));
  for (const std::string& part : run_parts.all()) {
    if (!arguments.has("--" + part)) continue;
    std::cout << export_part(results, arguments.text("--" + part), run_parts.find(part).value());
    return Exit::success;
  }
  (as_json ? write_json : write_csv)(table_of(results, table, arguments.text("--study")),
                                     std::cout);
  return Exit::success;
}

}  // namespace

Command export_command() {
  return {
      "export",
      "Print the stored runs, or their traces, series, routes or instances, as one table",
      {"clrip export results/paper > runs.csv",
       "clrip export results/paper --table traces --study table4 --format json"},
      {{"DIR", "", "A results folder", Option::Count::one},
       {"--table", "runs|traces|series|routes|instances", "Default: runs"},
       {"--format", "csv|json", "Default: csv"},
       {"--study", "NAME", "Only the current runs of this study"},
       {"--solution", "RUN", "Instead, one run's solution as JSON; RUN is from the column 'run'"},
       {"--trace", "RUN", "Its convergence trace, as CSV; the seconds are on the wall clock"},
       {"--instance", "RUN", "Its instance, as YAML"},
       {"--log", "RUN", "The end of what its external solver printed"}},
      export_results};
}

}  // namespace clrip::cli
