#include "experiments/spec/sources.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <memory>
#include <set>

#include "engine/files/instance_file.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/files/model_keys/term_settings.hpp"
#include "engine/files/review.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"
#include "generators/generator.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

const Node& source_in(const Node& entry) {
  entry.allow_only({"generate", "files", "model"});
  const Node* generate = entry.find("generate");
  if ((generate == nullptr) == (entry.find("files") == nullptr))
    entry.fail("give either 'generate' or 'files' in each entry");
  if (generate == nullptr && entry.find("model") != nullptr)
    entry.at("model").fail("a file has a model of its own, which only the spec's 'model' changes");
  return generate != nullptr ? *generate : entry.at("files");
}

/// Each combination under the `model` of a spec or of one of its entries.
std::vector<Assignments> models_in(const Node& owner, Grid& grid) {
  const Node* model = owner.find("model");
  return model == nullptr ? std::vector<Assignments>(1) : grid.expand(*model);
}

double count_models(const Node& owner) {
  const Node* model = owner.find("model");
  return model == nullptr ? 1 : Grid::size(*model);
}

/// The spec's keys replace an entry's own. `budget` and `budget_share` count as one.
Assignments overlaid(Assignments own, const Assignments& of_spec) {
  const auto meaning = [](const Node& node) {
    return node.key == "budget_share" ? "budget" : node.key;
  };
  std::erase_if(own, [&](const Node& node) {
    return std::ranges::count(of_spec, meaning(node), meaning) > 0;
  });
  own.insert(own.end(), of_spec.begin(), of_spec.end());
  return own;
}

void add_files(const Node& patterns, const fs::path& folder, const InstanceChanges& changes,
               std::set<fs::path>& seen, std::set<std::string>& names,
               std::vector<InstanceSource>& sources) {
  for (const Node& pattern : patterns.items()) {
    for (const fs::path& file : matching_files(pattern, folder)) {
      if (!seen.insert(fs::weakly_canonical(file)).second) continue;
      Reading reading;
      auto instance = std::make_shared<Instance>(load_instance(file, changes, &reading));
      const std::string own_name = instance->name;
      if (!names.insert(instance->name).second) instance->name += " (" + file.string() + ')';
      sources.push_back({.make = [instance](std::size_t /*sample*/) { return *instance; },
                         .levels = {{"depots", std::to_string(instance->depots.size())},
                                    {"retailers", std::to_string(instance->retailers.size())}},
                         .where = pattern.where,
                         .is_file = true,
                         .file = file,
                         .own_name = own_name,
                         .reading = std::move(reading)});
    }
  }
}

/// Where each retailer lies: its coordinates, or without any its distance from the first retailer.
std::vector<std::pair<double, double>> retailer_places(const Instance& instance) {
  std::vector<std::pair<double, double>> places;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
    const Point at = position_of(instance, i);
    places.push_back(instance.has_positions ? std::pair(at.x, at.y)
                                            : std::pair(reference_distance(instance, 0, i), 0.0));
  }
  return places;
}

/// Files are one network where the retailers of one are the first retailers of another, whatever
/// their depots, demands and models. Sorting puts a list just before those that extend it.
void name_shared_networks(std::vector<InstanceSource>& sources) {
  using Entry = std::tuple<std::vector<std::pair<double, double>>, std::string, InstanceSource*>;
  std::vector<Entry> files;
  for (InstanceSource& source : sources) {
    if (!source.is_file) continue;
    const Instance instance = source.make(1);
    files.emplace_back(retailer_places(instance), instance.name, &source);
  }
  std::ranges::sort(files);
  for (std::size_t first = 0, next = 1; next < files.size(); ++next) {
    const auto& [shortest, name, source] = files[first];
    const auto& places = std::get<0>(files[next]);
    if (std::ranges::mismatch(shortest, places).in1 == shortest.end()) {
      std::get<InstanceSource*>(files[next])->network = name;
    } else {
      first = next;
    }
  }
}

InstanceSource generated(const Assignments& assignments, std::uint64_t seed,
                         const Location& where) {
  const auto family = std::make_shared<InstanceFamily>(assignments, seed, where);
  return {.make = [family](std::size_t sample) { return family->member(sample); },
          .count = family->settings().count("count"),
          .levels = levels_of(*family),
          .where = where,
          .own_name = family->name(),
          .family = family};
}

InstanceSource under_model(InstanceSource source, const Assignments& model,
                           const Assignments& formulas) {
  const auto changed = [make = source.make, family = source.family, model,
                        formulas](std::size_t sample) {
    Instance instance = make(sample);
    if (!model.empty()) apply_model(model, instance, formulas);
    if (family) family->draw_products(instance, sample);
    return instance;
  };
  Instance first = changed(1);
  for (const Node& assignment : model) source.reading.given_keys.insert(assignment.key);
  const double scale = source.reading.demand_scale =
      demand_scale_in(model, source.reading.demand_scale);
  if (source.is_file) review(first, source.reading);
  note_formulas(model, source.reading.formulas);
  if (source.family) source.family->check_numbers(first, formulas);
  check_formulas(first, source.reading.formulas);
  source.levels.merge(levels_of(stated_values(describe_model(first), model_settings())));
  source.make = changed;
  if (source.reading.has_tables) {
    source.levels["retailers"] = std::to_string(first.retailers.size());
    source.make = [changed](std::size_t sample) { return without_idle_retailers(changed(sample)); };
  }
  if (scale != 1) {
    source.levels["demand_scale"] = to_text(scale);
    source.make = [make = source.make, scale](std::size_t sample) {
      return with_demand_scaled(make(sample), scale);
    };
  }
  Assignments share;
  if (const Node* node = find_assignment(model, "budget_share")) share.push_back(*node);
  const Settings given = read_settings(model_settings(), share);
  source.levels["budget_share"] = to_text(given.at("budget_share"));
  if (given.is_set("budget_share")) source.levels.erase("budget");  // It differs by instance.
  return source;
}

/// A younger key of the model or the generator is a setting of a study only if that study uses it,
/// since an external solver may have a parameter of the same name. Every source then gets a level
/// of it.
void complete_later_levels(std::vector<InstanceSource>& sources,
                           const std::vector<Assignments>& models, const Grid& grid) {
  for (const SettingSpec& spec : model_settings()) {
    const auto has_level = [&](const InstanceSource& one) {
      return one.levels.contains(spec.name);
    };
    const auto sets_it = [&](const Assignments& one) {
      return find_assignment(one, spec.name) != nullptr;
    };
    if (!spec.is_later_addition ||
        (std::ranges::none_of(sources, has_level) && std::ranges::none_of(models, sets_it)))
      continue;
    for (InstanceSource& source : sources) source.levels.emplace(spec.name, to_text(spec.fallback));
  }
  const std::vector<std::string> listed = grid.listed_keys();
  for (const SettingSpec& spec : generator_settings()) {
    const auto has_level = [&](const InstanceSource& one) {
      return one.levels.contains(spec.name);
    };
    if (std::ranges::none_of(sources, has_level) && std::ranges::count(listed, spec.name) == 0)
      continue;
    for (InstanceSource& source : sources) {
      if (source.family && spec.is_later_addition && spec.type != SettingSpec::Type::names)
        source.levels.emplace(spec.name, to_text(spec.fallback));
    }
  }
}

}  // namespace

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

Levels levels_of(const Settings::Values& values) {
  Levels levels;
  for (const auto& [key, value] : values) levels[key] = to_text(value);
  return levels;
}

Levels levels_of(const InstanceFamily& family) {
  Levels levels = levels_of(stated_values(family.settings().values(), generator_settings()));
  levels.erase("count");
  levels.erase("seed");
  levels["instance_seed"] = std::to_string(family.seed());
  return levels;
}

Assignments formulas_in(const Node& spec) {
  Assignments formulas;
  Grid grid;
  for (const Assignments& one : models_in(spec, grid)) note_formulas(one, formulas);
  for (const Node& entry : spec.at("instances").items()) {
    if (!entry.is_map()) continue;
    for (const Assignments& one : models_in(entry, grid)) note_formulas(one, formulas);
  }
  return formulas;
}

InstanceCount count_instances(const Node& spec, const fs::path& folder) {
  double generated_kinds = 0;
  double files = 0;
  double instances = 0;
  for (const Node& entry : spec.at("instances").items()) {
    const Node& source = source_in(entry);
    if (source.key == "generate") {
      generated_kinds += Grid::size(source) * count_models(entry);
      instances += Grid::size(source, "count") * count_models(entry);
      continue;
    }
    for (const Node& pattern : source.items())
      files += static_cast<double>(matching_files(pattern, folder).size());
  }
  const double models = count_models(spec);
  if ((generated_kinds + files) * models > max_combinations) {
    spec.at("instances")
        .fail(fmt::format("past the limit of {} kinds of instance", max_combinations));
  }
  return {(instances + files) * models, generated_kinds * models};
}

std::vector<InstanceSource> read_sources(const Node& spec, const fs::path& folder,
                                         std::uint64_t seed, Grid& grid) {
  const Assignments formulas = formulas_in(spec);
  std::vector<InstanceSource> bases;
  std::vector<Assignments> own_models;  // One for each of those.
  std::set<fs::path> seen;
  std::set<std::string> names;
  for (const Node& entry : spec.at("instances").items()) {
    const Node& source = source_in(entry);
    if (source.key == "files") {
      add_files(source, folder, {.later_formulas = formulas}, seen, names, bases);
      own_models.resize(bases.size());
      continue;
    }
    for (const Assignments& assignments : grid.expand(source)) {
      for (Assignments& model : models_in(entry, grid)) {
        bases.push_back(generated(assignments, seed, source.where));
        own_models.push_back(std::move(model));
      }
    }
  }
  name_shared_networks(bases);
  std::vector<Assignments> models = models_in(spec, grid);
  std::vector<InstanceSource> sources;
  for (std::size_t i = 0; i < bases.size(); ++i) {
    for (const Assignments& model : models)
      sources.push_back(under_model(bases[i], overlaid(own_models[i], model), formulas));
  }
  models.insert(models.end(), own_models.begin(), own_models.end());
  complete_later_levels(sources, models, grid);
  return sources;
}

}  // namespace clrip
