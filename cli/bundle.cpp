#include "harness/bundle.hpp"

#include <iostream>

#include "analysis/tables/table.hpp"
#include "cli/command.hpp"
#include "engine/support/text.hpp"

namespace clrip::cli {
namespace {

Exit bundle(const Arguments& arguments) {
  const std::string archive = arguments.text("--output");
  for (const std::string& item : write_bundle(arguments.text("DIR"), archive))
    std::cerr << wrapped("Not packed: " + item, "  ") << '\n';
  std::cerr << "Wrote " << printable(archive) << ". Its rerun.sh does the runs again.\n";
  return Exit::success;
}

}  // namespace

Command bundle_command() {
  return {"bundle",
          "Pack the specs, instances, solvers, runs and report, for others to run again",
          {"clrip bundle results/grid -o grid.tar.gz"},
          {{"DIR", "", "A results folder", Option::Count::one},
           {"--output", "FILE", "The .tar.gz file to write", Option::Count::one, "-o"}},
          bundle};
}

}  // namespace clrip::cli
