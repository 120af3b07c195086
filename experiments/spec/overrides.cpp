#include "experiments/spec/overrides.hpp"

#include <algorithm>
#include <filesystem>

#include "engine/files/model_keys/model_settings.hpp"
#include "engine/support/text.hpp"
#include "generators/generator.hpp"

namespace clrip {
namespace {

using Path = std::span<const std::string>;

Node& child(Node& map, const std::string& key, const Location& where) {
  static_cast<void>(map.entries());
  const auto found = std::ranges::find(map.children, key, &Node::key);
  if (found != map.children.end()) return *found;
  return map.children.emplace_back(Node{.kind = Node::Kind::map, .key = key, .where = where});
}

/// A list of maps on the way gets the value in each map, or in the one that a number picks.
void assign(Node& node, Path path, const Node& value) {
  if (path.empty()) {
    std::string key = std::move(node.key);
    node = value;
    node.key = std::move(key);
  } else if (!node.is_list()) {
    if (!node.is_map()) node = {.kind = Node::Kind::map, .key = node.key, .where = value.where};
    // A key that the spec has may hold a dot itself, as a vehicle named 7.5t does.
    std::size_t parts = path.size();
    while (parts > 1 && node.find(join(path.first(parts), ".")) == nullptr) --parts;
    assign(child(node, join(path.first(parts), "."), value.where), path.subspan(parts), value);
  } else if (const std::optional<double> index = parse_number(path[0])) {
    if (*index < 0 || *index >= static_cast<double>(node.children.size())) {
      value.where.fail(node.key + " has no entry " + path[0] + "; entries count from 0");
    }
    assign(node.children[static_cast<std::size_t>(*index)], path.subspan(1), value);
  } else {
    for (Node& item : node.children) assign(item, path, value);
  }
}

bool declares(std::span<const SettingSpec> specs, const std::string& head) {
  return std::ranges::any_of(specs, [&](const SettingSpec& spec) {
    return spec.name == head || spec.name.starts_with(head + '.');
  });
}

bool has_text(const Node& map, std::string_view key, std::string_view text) {
  const Node* entry = map.find(key);
  return entry != nullptr && entry->text == text;
}

/// `eea.generations` reaches the entries so named or labelled, and `generations` all that have it.
bool assign_to_algorithms(Node& spec, Path path, const Node& value,
                          std::span<const Algorithm> algorithms, std::vector<std::string>& known) {
  bool is_used = false;
  for (Node& entry : child(spec, "algorithms", value.where).children) {
    std::vector<SettingSpec> parameters = all_parameters(Algorithm{});
    for (const Algorithm& algorithm : algorithms) {
      if (has_text(entry, "name", algorithm.name)) parameters = all_parameters(algorithm);
    }
    for (const SettingSpec& parameter : parameters) known.push_back(parameter.name);
    if (path.size() > 1 &&
        (has_text(entry, "name", path[0]) || has_text(entry, "label", path[0]))) {
      assign(entry, path.subspan(1), value);
      is_used = true;
    } else if (declares(parameters, path[0]) || entry.find(path[0]) != nullptr) {
      assign(entry, path, value);
      is_used = true;
    }
  }
  return is_used;
}

bool assign_to_instances(Node& spec, std::vector<std::string> path, const Node& value) {
  if (declares(generator_settings(), path[0])) path.insert(path.begin(), "generate");
  bool is_used = false;
  for (Node& entry : child(spec, "instances", value.where).children) {
    if (entry.find(path[0]) == nullptr) continue;
    assign(entry, path, value);
    is_used = true;
  }
  return is_used;
}

/// Paths in a spec are relative to the spec, but typed ones are relative to the current folder.
void anchor_paths(Node& node, bool holds_paths) {
  const bool is_path = holds_paths || node.key.ends_with("files") || node.key == "best_known";
  if (is_path && !node.text.empty() && !node.text.starts_with('~')) {
    node.text = std::filesystem::absolute(node.text).string();
  }
  for (Node& inner : node.children) anchor_paths(inner, is_path);
}

/// The last keys of a spec and of the model are younger than some specs, whose solvers may have a
/// parameter or a label of the same name. `--set` then still means that.
bool is_taken_by_an_entry(const Node& spec, const std::string& key) {
  const auto first_later_key = std::ranges::find(spec_keys(), "samples_for_claims");
  const bool is_later = std::find(first_later_key, spec_keys().end(), key) != spec_keys().end() ||
                        std::ranges::any_of(model_settings(), [&](const SettingSpec& setting) {
                          return setting.name == key && setting.is_later_addition;
                        });
  if (!is_later) return false;
  return std::ranges::any_of(spec.at("algorithms").children, [&](const Node& entry) {
    return entry.find(key) != nullptr || has_text(entry, "name", key) ||
           has_text(entry, "label", key);
  });
}

void make_list(Node& node) {
  if (node.is_list() || node.kind == Node::Kind::empty) return;
  node = {.kind = Node::Kind::list, .key = node.key, .children = {node}, .where = node.where};
}

}  // namespace

const std::vector<std::string>& spec_keys() {
  static const std::vector<std::string> keys = {
      "name",        "title",         "notes",
      "seed",        "replicates",    "model",
      "instances",   "algorithms",    "tables",
      "claims",      "optimum",       "best_known",
      "tune",        "slurm",         "samples_for_claims",
      "source",      "brief",         "exclude",
      "part_of",     "target_gap",    "plugins",
      "relative_to", "until_decided", "max_failure_rate",
      "series"};
  return keys;
}

void normalise(Node& spec) {
  spec.allow_only(spec_keys());
  static_cast<void>(spec.at("instances").items());
  static_cast<void>(spec.at("algorithms").items());
  make_list(child(spec, "instances", spec.where));
  Node& algorithms = child(spec, "algorithms", spec.where);
  make_list(algorithms);
  for (Node& entry : algorithms.children) {
    if (entry.kind != Node::Kind::scalar) continue;
    entry.key = "name";
    entry = {.kind = Node::Kind::map, .children = {entry}, .where = entry.where};
  }
}

void apply_override(Node& spec, const std::string& text, std::span<const Algorithm> algorithms) {
  Node value = parse_assignment(text, "--set");
  std::vector<std::string> path = split(value.key, '.');
  anchor_paths(value, path[0] == "plugins" && !is_taken_by_an_entry(spec, path[0]));
  const bool names_a_list = path[0] == "algorithms" || path[0] == "instances";
  if (names_a_list && path.size() > 1 && !parse_number(path[1])) {
    path.erase(path.begin());
  } else if (std::ranges::count(spec_keys(), path[0]) > 0 && !is_taken_by_an_entry(spec, path[0])) {
    assign(spec, path, value);
    normalise(spec);
    return;
  }
  if (declares(model_settings(), path[0]) && !is_taken_by_an_entry(spec, path[0])) {
    assign(child(spec, "model", value.where), path, value);
    return;
  }
  std::vector<std::string> known = spec_keys();
  if (assign_to_algorithms(spec, path, value, algorithms, known)) return;
  if (assign_to_instances(spec, path, value)) return;
  for (const auto specs : {model_settings(), generator_settings()}) {
    for (const SettingSpec& setting : specs) known.push_back(setting.name);
  }
  std::erase(known, value.key);
  value.where.fail("nothing in the spec takes " + in_quotes(value.key) +
                   suggestion(value.key, known));
}

}  // namespace clrip
