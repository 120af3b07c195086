#include "cli/studies.hpp"

namespace clrip {

/// configs/table1.yaml to table6.yaml, and the files of configs/claims/, built into the program.
std::map<std::string, std::string> paper_specs();
std::map<std::string, std::string> claim_specs();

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
  if (arguments.has("--claims")) {
    for (const auto& [name, text] : claim_specs())
      specs.push_back({"configs/claims/" + name, text});
  }
  return run_and_show(make_plans(specs, arguments), arguments.text("--out", fallback), arguments);
}

}  // namespace

Command reproduce_command() {
  return {
      "reproduce",
      "Rerun Tables 1-6 of Song and Lee's paper, and judge its claims",
      {"clrip reproduce", "clrip reproduce --claims", "clrip reproduce --quick --out first-look"},
      with_run_options({{"--quick", "", "200 generations and two replicates, for a first look"},
                        {"--claims", "",
                         "The thorough version: 20 instances, each reading of the paper, and the "
                         "parts of EEA"}}),
      reproduce,
      true};
}

}  // namespace cli
}  // namespace clrip
