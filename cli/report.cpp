#include "cli/studies.hpp"

namespace clrip::cli {
namespace {

Exit report_all(const Arguments& arguments) {
  const Results results = Results::of_folder(arguments.text("DIR"));
  report(results, arguments.text("--out", arguments.text("DIR")), results.names_as_run());
  return Exit::success;
}

}  // namespace

Command report_command() {
  return {"report",
          "Write the report from the stored runs, running nothing",
          {"clrip report results/paper"},
          {{"DIR", "", "A results folder", Option::Count::one},
           {"--out", "DIR", "Write the report here instead"}},
          report_all};
}

}  // namespace clrip::cli
