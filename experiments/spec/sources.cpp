#include "experiments/spec/sources.hpp"

#include <fmt/core.h>
#include <glob.h>

#include <algorithm>
#include <memory>
#include <set>

#include "engine/files/instance_file.hpp"
#include "engine/files/model_settings.hpp"
#include "engine/support/text.hpp"
#include "generators/generator.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

const Node& source_in(const Node& entry) {
  entry.allow_only({"generate", "files"});
  if (entry.children.size() != 1) entry.fail("give either 'generate' or 'files' in each entry");
  return entry.children.front();
}

std::vector<fs::path> matching_files(const Node& pattern, const fs::path& folder) {
  const std::string& text = pattern.scalar();
  std::error_code ignored;
  if (fs::is_regular_file(folder / text, ignored)) return {folder / text};
  std::string escaped_folder = folder.string();
  for (const char* special : {"\\", "*", "?", "["}) {
    escaped_folder = replace_all(escaped_folder, special, std::string("\\") + special);
  }
  const fs::path full = text.starts_with('~') ? fs::path(text) : fs::path(escaped_folder) / text;
  glob_t found{};
  std::vector<fs::path> files;
  if (glob(full.c_str(), GLOB_TILDE | GLOB_NOSORT, nullptr, &found) == 0) {
    files.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  }
  globfree(&found);
  if (files.empty()) pattern.fail("no file matches " + printable((folder / text).string()));
  std::ranges::sort(files);
  return files;
}

void add_files(const Node& patterns, const fs::path& folder, std::set<fs::path>& seen,
               std::set<std::string>& names, std::vector<InstanceSource>& sources) {
  for (const Node& pattern : patterns.items()) {
    for (const fs::path& file : matching_files(pattern, folder)) {
      if (!seen.insert(fs::weakly_canonical(file)).second) continue;
      auto instance = std::make_shared<Instance>(load_instance(file));
      if (!names.insert(instance->name).second) instance->name += " (" + file.string() + ')';
      sources.push_back({.make = [instance](std::size_t /*sample*/) { return *instance; },
                         .levels = {{"depots", std::to_string(instance->depots.size())},
                                    {"retailers", std::to_string(instance->retailers.size())}},
                         .where = pattern.where,
                         .is_file = true});
    }
  }
}

InstanceSource generated(const Assignments& assignments, std::uint64_t seed,
                         const Location& where) {
  const auto family = std::make_shared<InstanceFamily>(assignments, seed, where);
  Levels levels = levels_of(family->settings().values());
  levels.erase("count");
  levels.erase("seed");
  levels["instance_seed"] = std::to_string(family->seed());
  return {.make = [family](std::size_t sample) { return family->member(sample); },
          .count = family->settings().count("count"),
          .levels = std::move(levels),
          .where = where};
}

InstanceSource under_model(InstanceSource source, const Assignments& model) {
  source.make = [make = source.make, model](std::size_t sample) {
    Instance instance = make(sample);
    if (!model.empty()) apply_model(model, instance);
    return instance;
  };
  source.levels.merge(levels_of(describe_model(source.make(1).model)));
  const Settings given(model_settings(), model);
  source.levels["budget_share"] = to_text(given.at("budget_share"));
  if (given.is_set("budget_share")) source.levels.erase("budget");  // It differs by instance.
  return source;
}

}  // namespace

Levels levels_of(const Settings::Values& values) {
  Levels levels;
  for (const auto& [key, value] : values) levels[key] = to_text(value);
  return levels;
}

double count_instances(const Node& spec, const fs::path& folder) {
  double kinds = 0;
  double instances = 0;
  for (const Node& entry : spec.at("instances").items()) {
    const Node& source = source_in(entry);
    if (source.key == "generate") {
      kinds += Grid::size(source);
      instances += Grid::size(source, "count");
      continue;
    }
    for (const Node& pattern : source.items()) {
      const auto files = static_cast<double>(matching_files(pattern, folder).size());
      kinds += files;
      instances += files;
    }
  }
  const Node* model = spec.find("model");
  const double models = model == nullptr ? 1 : Grid::size(*model);
  if (kinds * models > max_combinations) {
    spec.at("instances")
        .fail(fmt::format("past the limit of {} kinds of instance", max_combinations));
  }
  return instances * models;
}

std::vector<InstanceSource> read_sources(const Node& spec, const fs::path& folder,
                                         std::uint64_t seed, Grid& grid) {
  std::vector<InstanceSource> bases;
  std::set<fs::path> seen;
  std::set<std::string> names;
  for (const Node& entry : spec.at("instances").items()) {
    const Node& source = source_in(entry);
    if (source.key == "files") {
      add_files(source, folder, seen, names, bases);
      continue;
    }
    for (const Assignments& assignments : grid.expand(source)) {
      bases.push_back(generated(assignments, seed, source.where));
    }
  }
  const Node* model = spec.find("model");
  const auto models = model == nullptr ? std::vector<Assignments>(1) : grid.expand(*model);
  std::vector<InstanceSource> sources;
  for (const InstanceSource& base : bases) {
    for (const Assignments& assignments : models) sources.push_back(under_model(base, assignments));
  }
  return sources;
}

}  // namespace clrip
