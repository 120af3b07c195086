#include <fmt/format.h>

#include <algorithm>

#include "cli/studies.hpp"
#include "engine/support/text.hpp"

namespace clrip {

/// configs/table1.yaml to table6.yaml, and the files of configs/claims/, built into the program.
std::map<std::string, std::string> paper_specs();
std::map<std::string, std::string> claim_specs();

namespace cli {
namespace {

/// The specs are built in, so only this command can run them from any folder.
std::string command_to_repeat(const Arguments& arguments) {
  std::vector<std::string> words = {"reproduce"};
  for (const char* flag : {"--quick", "--claims"}) {
    if (arguments.has(flag)) words.emplace_back(flag);
  }
  for (const char* option : {"--only", "--set", "--plugin"}) {
    for (const std::string& value : arguments.all(option))
      words.insert(words.end(), {option, value});
  }
  return shell_command(words);
}

/// --set may have changed the generations again.
std::string notice_of_quick(const Study& study) {
  const auto eea = std::ranges::find(study.setups, "eea", &Setup::algorithm);
  return fmt::format(
      "This is a first look{}. Its verdicts are not those of the reproduction, which is 'clrip "
      "reproduce'.",
      eea == study.setups.end() ? ""
                                : ", with " + eea->parameters.at("generations") +
                                      " generations where the paper has 10,000");
}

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
  std::map<std::string, std::string> tables = paper_specs();
  if (arguments.has("--only")) {
    const std::string name = fmt::format(
        "table{}.yaml", arguments.whole("--only", 1, 1, static_cast<double>(tables.size())));
    tables = {{name, tables.at(name)}};
  }
  specs.reserve(tables.size());
  for (const auto& [name, text] : tables) specs.push_back({"configs/" + name, text, overrides});
  if (arguments.has("--claims") && !arguments.has("--only")) {
    for (const auto& [name, text] : claim_specs())
      specs.push_back({"configs/claims/" + name, text});
  }
  std::vector<Plan> plans = make_plans(specs, arguments);
  for (Plan& plan : plans) {
    plan.study.command = command_to_repeat(arguments);
    if (arguments.has("--quick")) plan.study.notice = notice_of_quick(plan.study);
  }
  return run_and_show(plans, arguments.text("--out", fallback), arguments);
}

}  // namespace

Command reproduce_command() {
  return {
      "reproduce",
      "Rerun Tables 1-6 of Song and Lee's paper, and judge its claims",
      {"clrip reproduce", "clrip reproduce --only 4", "clrip reproduce --claims",
       "clrip reproduce --quick --out first-look"},
      with_run_options({{"--quick", "", "200 generations and two replicates, for a first look"},
                        {"--only", "N", "Only Table N"},
                        {"--claims", "",
                         "The thorough version: 20 instances, each reading of the paper, and the "
                         "parts of EEA"}}),
      reproduce,
      true};
}

}  // namespace cli
}  // namespace clrip
