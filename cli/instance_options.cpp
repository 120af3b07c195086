#include "cli/instance_options.hpp"

#include "clrip/error.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/model/validation.hpp"

namespace clrip::cli {
namespace {

InstanceChanges changes_given(const Arguments& arguments) {
  InstanceChanges changes;
  for (const std::string key : {"depots", "retailers", "distances"}) {
    if (arguments.has("--" + key)) changes.tables.push_back(arguments.node("--" + key, key));
  }
  for (const std::string key : {"encoding", "decimal"}) {
    if (arguments.has("--" + key)) changes.csv.push_back(arguments.node("--" + key, key));
  }
  for (Node& title : arguments.assignments("--column")) {
    title.key.insert(0, "columns.");
    changes.csv.push_back(std::move(title));
  }
  changes.model = arguments.assignments("--set");
  for (Node& assignment : changes.model) {
    if (assignment.key.starts_with("model.")) assignment.key.erase(0, assignment.key.find('.') + 1);
  }
  return changes;
}

}  // namespace

std::vector<Option> with_instance_options(std::vector<Option> own) {
  own.insert(own.end(),
             {{"--depots", "FILE", "CSV: id, x and y or lat and lon, opening_cost"},
              {"--retailers", "FILE", "CSV: id, x and y or lat and lon, demand"},
              {"--distances", "FILE", "CSV: a matrix with ids, or from, to, distance"},
              {"--set", "KEY=VALUE", "A key of the model; may be repeated", Option::Count::any},
              {"--encoding", "NAME", "Of CSV files that are not Unicode, such as cp949"},
              {"--decimal", "point|comma", "The decimal sign of the CSV files"},
              {"--column", "KEY=TITLE", "A CSV column that has another title; may be repeated",
               Option::Count::any}});
  return own;
}

Instance instance_given(const std::string& file, const Arguments& arguments) {
  if (file.empty() && !(arguments.has("--depots") && arguments.has("--retailers"))) {
    throw InputError("name an instance file, or give both --depots and --retailers");
  }
  const InstanceChanges changes = changes_given(arguments);
  Instance instance = file.empty() ? instance_from({.kind = Node::Kind::map}, {}, changes)
                                   : load_instance(file, changes);
  if (file.empty()) instance.name = "network";
  if (const auto flaw = find_flaw(instance))
    (file.empty() ? Location() : Location(file)).fail(*flaw);
  return instance;
}

}  // namespace clrip::cli
