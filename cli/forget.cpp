#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "analysis/export/run_tables.hpp"
#include "cli/command.hpp"
#include "engine/support/text.hpp"
#include "experiments/store/schema.hpp"
#include "experiments/store/store_writer.hpp"

namespace clrip::cli {
namespace {

namespace fs = std::filesystem;

/// A value is taken as typed, brackets and commas too, since it may be anybody's label.
Conditions conditions_in(const Arguments& arguments) {
  Conditions conditions;
  for (const std::string& text : arguments.all("--where")) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || equals == 0)
      Location("--where " + printable(text)).fail("expected KEY=VALUE");
    conditions[std::string(trim(text.substr(0, equals)))].emplace_back(
        trim(text.substr(equals + 1)));
  }
  return conditions;
}

/// A run may be in the main store and in a shard that was merged into it, and must leave both.
void remove_everywhere(const fs::path& folder, const std::vector<Digest>& keys) {
  StoreWriter main(folder / store_file_name);
  main.forget(keys);
  for (const fs::path& file : store_files_in(folder)) {
    // Opening a shard may have merged its holding file back since the files were listed.
    if (file.filename() == store_file_name || !fs::exists(file)) continue;
    const std::map<Digest, bool> stored = stored_outcomes({file});
    if (std::ranges::any_of(keys, [&](const Digest& key) { return stored.contains(key); }))
      StoreWriter(file).forget(keys);
  }
}

Exit forget(const Arguments& arguments) {
  const fs::path folder = arguments.text("DIR");
  const Results results = Results::of_folder(folder);
  std::vector<Digest> keys;
  std::vector<std::pair<std::string, Digest>> lines;
  for (const auto& [key, description] : choose_runs(results, conditions_in(arguments))) {
    keys.push_back(key);
    lines.emplace_back(description, key);
  }
  std::ranges::sort(lines);
  for (const auto& [description, key] : lines)
    std::cout << fmt::format("{:.12}  {}: {}\n", key.hex(), description,
                             statuses.of(results.find(key)->status));
  std::cout << std::flush;
  const std::string share =
      fmt::format("{} of {}", keys.size(), counted(results.size(), "stored run"));
  if (keys.empty()) {
    std::cout << "No stored run matches.\n";
  } else if (arguments.has("--dry-run")) {
    std::cout << "This would forget " << share << ".\n";
  } else {
    remove_everywhere(folder, keys);
    std::cout << "Forgot " << share
              << ". Running the study does them again, and renews its report.\n";
  }
  return Exit::success;
}

}  // namespace

Command forget_command() {
  return {
      "forget",
      "Remove chosen runs from the store, so that they are done again",
      {"clrip forget results/grid --where disturbed=true",
       "clrip forget results/grid --where label=mine replicate=3 --dry-run"},
      {{"DIR", "", "A results folder", Option::Count::one},
       {"--where", "KEY=VALUE",
        "A column of 'clrip export' or a setting. All keys must match, each with any of its values",
        Option::Count::at_least_one},
       {"--dry-run", "", "List the runs, and remove nothing"}},
      forget,
      true};
}

}  // namespace clrip::cli
