#include "cli/command.hpp"
#include "clrip/error.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/files/model_settings.hpp"
#include "engine/model/validation.hpp"
#include "generators/generator.hpp"

namespace clrip::cli {
namespace {

Exit generate(const Arguments& arguments) {
  Assignments family;
  Assignments model;
  for (const std::string key : {"depots", "retailers", "seed"}) {
    if (arguments.has("--" + key)) family.push_back(arguments.node("--" + key, key));
  }
  if (arguments.has("--budget")) model.push_back(arguments.node("--budget", "budget"));
  if (arguments.has("--budget-share")) {
    model.push_back(arguments.node("--budget-share", "budget_share"));
  }
  for (Node& assignment : arguments.assignments("--set")) {
    const bool has_prefix = assignment.key.starts_with("model.");
    if (has_prefix) assignment.key.erase(0, assignment.key.find('.') + 1);
    const bool is_model = has_prefix || is_model_key(assignment.key);
    (is_model ? model : family).push_back(assignment);
  }
  if (const Node* count = find_assignment(family, "count")) {
    count->fail("this command writes one instance; choose it with --sample");
  }
  Instance instance = InstanceFamily(family, 1, {}).member(arguments.whole("--sample", 1, 1));
  apply_model(model, instance);
  if (const auto flaw = find_flaw(instance)) throw InputError(*flaw);
  deliver(arguments, instance_to_yaml(instance));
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
