#include <fmt/format.h>

#include "analysis/file_names.hpp"
#include "cli/studies.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/support/text_file.hpp"
#include "generators/generator.hpp"

namespace clrip::cli {
namespace {

/// Writes each instance of a spec, under each of its models, to a file of its own.
Exit write_instances(const Arguments& arguments) {
  for (const char* option :
       {"--depots", "--retailers", "--seed", "--sample", "--budget", "--budget-share"}) {
    if (arguments.has(option)) arguments.node(option).fail("does not go with --spec; use --set");
  }
  if (!arguments.has("--output")) arguments.node("--spec").fail("needs a folder in --output");
  const std::string spec = arguments.text("--spec");
  const Plan plan = make_plans({{spec, read_text(spec)}}, arguments).front();
  const std::filesystem::path folder = arguments.text("--output");
  FileNames names;
  for (std::size_t index = 0; index < plan.study.cases.size(); ++index) {
    const Instance instance = plan.instance_of(index);
    write_atomically(folder / (names.claim(instance.name) + ".yaml"), instance_to_yaml(instance));
  }
  fmt::print(stderr, "Wrote {} to {}\n", counted(plan.study.cases.size(), "instance"),
             printable(folder.string()));
  return Exit::success;
}

Exit generate(const Arguments& arguments) {
  if (arguments.has("--spec")) return write_instances(arguments);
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
      "Write a random instance, or all the instances of a spec",
      {"clrip generate --depots 10 --retailers 100 --seed 1 -o network.yaml",
       "clrip generate --budget-share 0.3 --set coordinates.distribution=clustered",
       "clrip generate --spec configs/suite.yaml -o suite"},
      {{"--depots", "M", "Candidate depots (default: 10)"},
       {"--retailers", "N", "Retailers (default: 100)"},
       {"--seed", "S", "Default: 1"},
       {"--sample", "K", "The K-th instance of this seed, as under a spec's count (default: 1)"},
       {"--budget", "AMOUNT", "The most that the open depots may cost"},
       {"--budget-share", "SHARE", "The same as a share of all opening costs"},
       {"--set", "KEY=VALUE", "Any generator or model key; may be repeated", Option::Count::any},
       {"--spec", "FILE", "Instead, write this spec's instances into the folder of --output"},
       {"--output", "FILE", "Default: standard output", Option::Count::at_most_one, "-o"}},
      generate};
}

}  // namespace clrip::cli
