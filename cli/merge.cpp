#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "cli/studies.hpp"
#include "engine/support/text.hpp"
#include "experiments/store/schema.hpp"
#include "experiments/store/store_writer.hpp"

namespace clrip::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_listed = 20;

/// Returns whether all is well.
bool report_gaps(const Results& results, const std::vector<Digest>& conflicts) {
  std::size_t missing = 0;
  for (const Study& study : results.studies()) {
    for (const PlannedRun& run : study.runs()) {
      const std::string name = printable(study.name) + ": ";
      if (results.find(run.key) == nullptr && ++missing <= most_listed)
        std::cout << "missing: " << name << study.describe(run) << '\n';
      if (std::ranges::binary_search(conflicts, run.key))
        std::cout << "conflict: " << name << study.describe(run) << '\n';
    }
  }
  std::cout << fmt::format("{} stored, {} missing, {} in conflict\n",
                           counted(results.size(), "run"), missing, conflicts.size());
  if (!conflicts.empty()) {
    std::cout << "A run in conflict has two different solutions, as happens under a time limit. "
                 "The first was kept.\n";
  }
  return missing == 0 && conflicts.empty();
}

Exit merge(const Arguments& arguments) {
  std::vector<fs::path> sources;
  for (const std::string& folder : arguments.all("DIR")) {
    const std::vector<fs::path> files = store_files_in(folder);
    if (files.empty()) Location(folder).fail("no results here");
    sources.insert(sources.end(), files.begin(), files.end());
  }
  const fs::path target = fs::path(arguments.text("--out")) / store_file_name;
  std::vector<Digest> conflicts = StoreWriter(target).merge(sources);
  std::ranges::sort(conflicts);
  conflicts.erase(std::unique(conflicts.begin(), conflicts.end()), conflicts.end());
  return report_gaps(Results({target}), conflicts) ? Exit::success : Exit::fault;
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Join shards and other results folders into one store",
          {"clrip merge results/grid --out results/grid", "clrip merge laptop cluster --out all"},
          {{"DIR", "", "Results folders, which are left as they are", Option::Count::at_least_one},
           {"--out", "DIR", "The folder to add their runs to; it may be one of them",
            Option::Count::one}},
          merge,
          true};
}

}  // namespace clrip::cli
