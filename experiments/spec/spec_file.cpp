#include "experiments/spec/spec_file.hpp"

#include <algorithm>
#include <cstdlib>

#include "engine/files/yaml.hpp"
#include "engine/support/text.hpp"
#include "experiments/spec/overrides.hpp"
#include "experiments/spec/ranges.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

void add_instance_files(const std::vector<fs::path>& paths, Node& spec) {
  if (paths.empty()) return;
  Node files{.kind = Node::Kind::list, .key = "files", .where = spec.where};
  for (const fs::path& path : paths)
    files.children.push_back({Node::Kind::scalar, "", path.string(), {}, spec.where});
  Node entries{.kind = Node::Kind::list, .key = "instances", .where = spec.where};
  if (const Node* own = spec.find("instances"))
    entries.children.assign(own->items().begin(), own->items().end());
  entries.children.push_back({.kind = Node::Kind::map, .children = {files}, .where = spec.where});
  std::erase_if(spec.children, [](const Node& child) { return child.key == "instances"; });
  spec.children.push_back(std::move(entries));
}

/// The spec with the overrides of `plugins` applied. The other overrides may set the plug-ins'
/// parameters, so they are left in `others`.
Node up_to_plugins(const SpecFile& file, std::vector<std::string>& others) {
  Node spec = parse_yaml(file.text, Location(file.path.string()));
  add_instance_files(file.further_instances, spec);
  normalise(spec);
  for (const std::string& text : file.overrides) {
    if (split(parse_assignment(text, "--set").key, '.').front() == "plugins") {
      apply_override(spec, text, built_in_algorithms());
    } else {
      others.push_back(text);
    }
  }
  return spec;
}

fs::path path_of(const Node& plugin, const SpecFile& file) {
  const std::string& text = plugin.scalar();
  const char* home = std::getenv("HOME");
  return text.starts_with("~/") && home != nullptr ? home + text.substr(1)
                                                   : (file.path.parent_path() / text).string();
}

}  // namespace

Spec read_spec(const SpecFile& file, Catalogue catalogue) {
  std::vector<std::string> overrides;
  Node spec = up_to_plugins(file, overrides);
  if (const Node* plugins = spec.find("plugins")) {
    for (const Node& plugin : plugins->items()) catalogue.load(path_of(plugin, file), plugin.where);
  }
  for (const std::string& text : overrides) apply_override(spec, text, catalogue.algorithms());
  expand_ranges(spec, catalogue.algorithms());
  return {std::move(spec), std::move(catalogue)};
}

SpecFile with_plugins(SpecFile file, std::span<const std::string> plugins) {
  if (plugins.empty()) return file;
  std::vector<std::string> ignored;
  const Node spec = up_to_plugins(file, ignored);
  for (const Node& entry : spec.at("algorithms").items()) {
    if (const Node* own = entry.find("plugins"))
      own->fail("a parameter of this name rules out --plugin; list the plug-ins in the spec");
  }
  std::vector<std::string> paths;
  if (const Node* own = spec.find("plugins")) {
    for (const Node& plugin : own->items())
      paths.push_back(flow_scalar(path_of(plugin, file).string()));
  }
  for (const std::string& plugin : plugins) paths.push_back(flow_scalar(plugin));
  file.overrides.push_back("plugins=[" + join(paths, ", ") + ']');
  return file;
}

}  // namespace clrip
