#include "analysis/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "cli/studies.hpp"
#include "engine/support/text.hpp"
#include "experiments/metrics.hpp"
#include "experiments/run_fields.hpp"

namespace clrip::cli {
namespace {

namespace fs = std::filesystem;

Exit compare_versions(const Arguments& arguments) {
  std::vector<std::string> values = measures();
  std::erase(values, "sites");
  std::erase(values, "fill_rate");  // A gate takes lower for better.
  if (figure_named_by(arguments.text("--value"))) values.push_back(arguments.text("--value"));
  const std::string value =
      arguments.has("--value") ? choice_of(arguments.node("--value"), values) : "cost";
  const double margin = arguments.has("--margin") ? amount(arguments.node("--margin")) : 0;
  const Versions versions = side_by_side(Results::of_folder(arguments.text("DIR")),
                                         Results::of_folder(arguments.text("NEW")));
  std::vector<std::string> options = {"--out", "rerun"};
  for (const char* option : {"--value", "--margin"}) {
    if (arguments.has(option)) options.insert(options.end(), {option, arguments.text(option)});
  }
  const auto folder = [&](const char* name) {
    return shell_command({fs::proximate(arguments.text(name)).string()});
  };
  const Rerun rerun{
      "These commands compare the stored runs again, in a new folder named rerun. Set OLD and NEW "
      "to the two results folders as seen from where you are. Each one's own report says how to "
      "repeat its runs.",
      fmt::format("OLD={}\nNEW={}\nclrip report \"$OLD\" \"$NEW\" {}", folder("DIR"), folder("NEW"),
                  shell_command(options))};
  const VersionReport comparison{arguments.text("NEW") + " against " + arguments.text("DIR"), rerun,
                                 judge_versions(versions, value, margin)};
  show(write_report(
           versions.results,
           arguments.text("--out", (fs::path(arguments.text("NEW")) / "comparison").string()),
           &comparison),
       versions.results.names_as_run());
  if (comparison.gate.result == Gate::Result::not_judged) return Exit::bad_input;
  return comparison.gate.result == Gate::Result::worse ? Exit::fault : Exit::success;
}

Exit report_all(const Arguments& arguments) {
  if (arguments.has("NEW")) return compare_versions(arguments);
  for (const char* option : {"--value", "--margin"}) {
    if (arguments.has(option)) Location(option).fail("this is for comparing two results folders");
  }
  const StudyOutcome outcome =
      report_on(arguments.text("DIR"), arguments.text("--out", arguments.text("DIR")));
  show(outcome.report.value(), outcome.studies);
  return Exit::success;
}

}  // namespace

Command report_command() {
  return {
      "report",
      "Write the report from the stored runs, or compare two versions",
      {"clrip report results/paper", "clrip report results/before results/after --margin 0.1"},
      {{"DIR", "", "A results folder", Option::Count::one},
       {"NEW", "", "A second one, to compare with it; the exit status is 1 if NEW is worse"},
       {"--value", "NAME", "What to compare, such as cpu_seconds (default: cost)"},
       {"--margin", "SIZE", "A change within this counts as none; in per cent for costs and times"},
       {"--out", "DIR", "Write the report here (default: DIR, or NEW/comparison)"}},
      report_all};
}

}  // namespace clrip::cli
