#include "cli/instance_options.hpp"

#include <iostream>

#include "analysis/tables/table.hpp"
#include "clrip/error.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/model/roads.hpp"

namespace clrip::cli {
namespace {

InstanceChanges changes_given(const Arguments& arguments) {
  InstanceChanges changes;
  for (const std::string key : {"sites", "depots", "retailers", "demands", "distances"}) {
    if (arguments.has("--" + key)) changes.tables.push_back(arguments.node("--" + key, key));
  }
  for (const std::string key : {"encoding", "decimal"}) {
    if (arguments.has("--" + key)) changes.csv.push_back(arguments.node("--" + key, key));
  }
  if (arguments.has("--opening-cost"))
    changes.csv.push_back(arguments.node("--opening-cost", "opening_cost"));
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
  own.insert(
      own.end(),
      {{"--sites", "FILE", "Depots and retailers in one table or workbook"},
       {"--depots", "FILE", "CSV, .xlsx or GeoJSON: id, x and y or lat and lon, opening_cost"},
       {"--retailers", "FILE", "The same, with demand; FILE#SHEET names a sheet"},
       {"--demands", "FILE", "For several products: a table of retailer, product and demand"},
       {"--distances", "FILE", "A matrix with ids; from, to and distance; or OSRM's table"},
       {"--set", "KEY=VALUE", "A key of the model; may be repeated", Option::Count::any},
       {"--opening-cost", "N", "One cost for every depot of a table, in place of a column"},
       {"--encoding", "NAME", "Of CSV files that are not Unicode, such as cp949"},
       {"--decimal", "point|comma", "The decimal sign of the CSV files"},
       {"--column", "KEY=TITLE", "The title of a column, or none; may be repeated",
        Option::Count::any}});
  return own;
}

void tell(const Reading& reading, std::set<std::string>& told) {
  const auto print = [&](const std::string& sentence) {
    if (told.insert(sentence).second) std::cerr << wrapped(sentence, "  ") << '\n';
  };
  for (const std::string& fact : reading.facts) print(fact);
  for (const std::string& warning : reading.warnings) print("Warning: " + warning);
}

void warn(std::vector<std::string> warnings) {
  std::set<std::string> told;
  tell({.facts = {}, .warnings = std::move(warnings)}, told);
}

bool names_all_sites(const Arguments& arguments) {
  return arguments.has("--sites") || (arguments.has("--depots") && arguments.has("--retailers"));
}

Instance instance_given(const std::string& file, const Arguments& arguments) {
  if (file.empty() && !names_all_sites(arguments))
    throw InputError("name an instance file, or give --sites, or both --depots and --retailers");
  const InstanceChanges changes = changes_given(arguments);
  Reading reading;
  std::set<std::string> told;
  // What was read is told even where the instance is refused, since it may show why.
  try {
    Instance instance = load_as_given(file, changes, reading);
    tell(reading, told);
    return instance;
  } catch (const InputError&) {
    tell(reading, told);
    throw;
  }
}

}  // namespace clrip::cli
