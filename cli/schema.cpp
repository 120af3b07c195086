#include "cli/command.hpp"
#include "experiments/spec/json_schema.hpp"

namespace clrip::cli {
namespace {

Exit schema(const Arguments& arguments) {
  const bool of_instance = arguments.has("KIND") &&
                           choice_of(arguments.node("KIND"), {"spec", "instance"}) == "instance";
  deliver(arguments, of_instance ? instance_schema() : spec_schema());
  return Exit::success;
}

}  // namespace

Command schema_command() {
  return {"schema",
          "Print the JSON Schema of specs or instances, for an editor",
          {"clrip schema -o spec.schema.json", "clrip schema instance -o instance.schema.json"},
          {{"KIND", "spec|instance", "Default: spec"},
           {"--output", "FILE", "Default: standard output", Option::Count::at_most_one, "-o"}},
          schema};
}

}  // namespace clrip::cli
