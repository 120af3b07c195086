#include "cli/studies.hpp"

namespace clrip {

/// configs/table1.yaml to table6.yaml, built into the program.
std::map<std::string, std::string> paper_specs();

namespace cli {
namespace {

Exit reproduce(const Arguments& arguments) {
  if (arguments.has("--quick") && arguments.has("--claims"))
    Location("--quick").fail("does not go with --claims");
  std::vector<std::string> overrides;
  std::string fallback = "results/paper";
  if (arguments.has("--quick")) {
    overrides = {"eea.generations=200", "replicates=2"};
    fallback += "-quick";
  } else if (arguments.has("--claims")) {
    overrides = {"generate.count=20", "replicates=3"};
    fallback += "-claims";
  }
  std::vector<SpecFile> specs;
  for (const auto& [name, text] : paper_specs())
    specs.push_back({"configs/" + name, text, overrides});
  return run_studies(make_plans(specs, arguments), arguments.text("--out", fallback), arguments);
}

}  // namespace

Command reproduce_command() {
  return {
      "reproduce",
      "Rerun Tables 1-6 of Song and Lee's paper",
      {"clrip reproduce", "clrip reproduce --claims", "clrip reproduce --quick --out first-look"},
      with_run_options({{"--quick", "", "200 generations and two replicates, for a first look"},
                        {"--claims", "",
                         "20 instances and three replicates, enough to test the paper's claims"}}),
      reproduce,
      true};
}

}  // namespace cli
}  // namespace clrip
