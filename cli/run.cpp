#include "analysis/file_names.hpp"
#include "cli/studies.hpp"
#include "engine/support/text_file.hpp"

namespace clrip::cli {
namespace {

Exit run(const Arguments& arguments) {
  std::vector<SpecFile> specs;
  for (const std::string& file : arguments.all("SPEC")) specs.push_back({file, read_text(file)});
  const std::vector<Plan> plans = make_plans(specs, arguments);
  const std::string fallback = "results/" + FileNames().claim(plans.front().study.name);
  return run_and_show(plans, arguments.text("--out", fallback), arguments);
}

}  // namespace

Command run_command() {
  return {
      "run",
      "Run the studies that YAML specs describe, doing only what is missing",
      {"clrip run configs/grid.yaml --out results/grid",
       "clrip run study.yaml --set replicates=10 --set 'eea.mutation_rate=[0.05, 0.2]' --dry-run"},
      with_run_options(
          {{"SPEC", "FILE", "The specs", Option::Count::at_least_one},
           {"--shard", "I/N",
            "Do only part I of N, into a store file of its own, and write no report"}}),
      run,
      true};
}

}  // namespace clrip::cli
