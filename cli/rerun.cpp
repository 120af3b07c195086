#include <iostream>

#include "cli/command.hpp"
#include "harness/repeated_run.hpp"
#include "system/own_usage.hpp"

namespace clrip::cli {
namespace {

Exit rerun(const Arguments& arguments) {
  const RepeatedRun run(arguments.text("DIR"), arguments.text("RUN"));
  std::cerr << "Doing again: " << run.description() << '\n';
  WorkerPool workers;
  if (is_under_a_debugger()) {
    workers.run_here = [](const WorkerKind& kind, const WorkRequest& request) {
      return kind.command.empty() ? std::optional(run_plugin_here(kind, request)) : std::nullopt;
    };
  }
  const std::atomic<bool> never = false;
  const RepeatedRun::Verdict verdict = run.perform(workers, never);
  std::cout << verdict.sentence << '\n';
  return verdict.is_same ? Exit::success : Exit::fault;
}

}  // namespace

Command rerun_command() {
  return {"rerun",
          "Do one stored run again in the foreground, and say whether the result is the same",
          {"clrip rerun results/study 3fa9c2d1e0b4",
           "gdb --args clrip rerun results/study 3fa9c2d1e0b4"},
          {{"DIR", "", "A results folder, which stays as it is", Option::Count::one},
           {"RUN", "", "From a failure's line, or the start of the export's column 'run'",
            Option::Count::one}},
          rerun};
}

}  // namespace clrip::cli
