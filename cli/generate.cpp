#include "cli/command.hpp"
#include "engine/files/instance_writer.hpp"
#include "generators/generator.hpp"

namespace clrip::cli {
namespace {

Exit generate(const Arguments& arguments) {
  Assignments keys;
  for (const std::string key : {"depots", "retailers", "seed", "budget"}) {
    if (arguments.has("--" + key)) keys.push_back(arguments.node("--" + key, key));
  }
  if (arguments.has("--budget-share"))
    keys.push_back(arguments.node("--budget-share", "budget_share"));
  for (const Node& assignment : arguments.assignments("--set")) keys.push_back(assignment);
  deliver(arguments, instance_to_yaml(generate_instance(keys, arguments.whole("--sample", 1, 1))));
  return Exit::success;
}

}  // namespace

Command generate_command() {
  return {
      "generate",
      "Write a random instance",
      {"clrip generate --depots 10 --retailers 100 --seed 1 -o network.yaml",
       "clrip generate --budget-share 0.3 --set coordinates.distribution=clustered"},
      {{"--depots", "M", "Candidate depots (default: 10)"},
       {"--retailers", "N", "Retailers (default: 100)"},
       {"--seed", "S", "Default: 1"},
       {"--sample", "K", "The K-th instance of this seed, as under a spec's count (default: 1)"},
       {"--budget", "AMOUNT", "The most that the open depots may cost"},
       {"--budget-share", "SHARE", "The same as a share of all opening costs"},
       {"--set", "KEY=VALUE", "Any generator or model key; may be repeated", Option::Count::any},
       {"--output", "FILE", "Default: standard output", Option::Count::at_most_one, "-o"}},
      generate};
}

}  // namespace clrip::cli
