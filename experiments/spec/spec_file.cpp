#include "experiments/spec/spec_file.hpp"

#include <algorithm>
#include <cstdlib>

#include "engine/files/documents/yaml.hpp"
#include "engine/support/text.hpp"
#include "experiments/spec/overrides.hpp"
#include "experiments/spec/ranges.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

/// Turns each quoted scalar into a plain one, and returns whether all were quoted.
bool unquote(Node& node) {
  bool were_all = node.kind != Node::Kind::scalar || node.style == Node::Style::quoted;
  node.style = Node::Style::plain;
  for (Node& child : node.children) were_all = unquote(child) && were_all;
  return were_all;
}

/// Up to store format 4, the Python package saved a dict as JSON that starts like this, and had
/// quotes round every value. They do not mean text there.
Node parse_spec(const SpecFile& file) {
  Node spec = parse_yaml(file.text, Location(file.path.string()));
  if (!file.text.starts_with("{\n  \"relative_to\": ")) return spec;
  Node unquoted = spec;
  return unquote(unquoted) ? unquoted : spec;
}

/// The spec with the overrides of `plugins` applied. The other overrides may set the plug-ins'
/// parameters, so they are left in `others`.
Node up_to_plugins(const SpecFile& file, std::vector<std::string>& others) {
  Node spec = parse_spec(file);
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

fs::path path_of(const Node& path, const fs::path& folder) {
  const std::string& text = path.scalar();
  const char* home = std::getenv("HOME");
  return text.starts_with("~/") && home != nullptr ? home + text.substr(1)
                                                   : (folder / text).string();
}

fs::path folder_of(const Node& spec, const SpecFile& file) {
  const Node* given = spec.find("relative_to");
  if (given == nullptr) return file.path.parent_path();
  fs::path folder = path_of(*given, file.path.parent_path());
  if (std::error_code ignored; !fs::is_directory(folder, ignored))
    given->fail("there is no folder " + printable(folder.string()));
  return folder;
}

}  // namespace

Spec read_spec(const SpecFile& file, Catalogue catalogue) {
  std::vector<std::string> overrides;
  Node spec = up_to_plugins(file, overrides);
  if (const Node* plugins = spec.find("plugins")) {
    for (const Node& plugin : plugins->items())
      catalogue.load(path_of(plugin, folder_of(spec, file)), plugin.where);
  }
  for (const std::string& text : overrides) apply_override(spec, text, catalogue.algorithms());
  expand_ranges(spec, catalogue.algorithms());
  fs::path folder = folder_of(spec, file);
  return {std::move(spec), std::move(catalogue), std::move(folder), file.python};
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
      paths.push_back(flow_scalar(path_of(plugin, folder_of(spec, file)).string()));
  }
  for (const std::string& plugin : plugins) paths.push_back(flow_scalar(plugin));
  file.overrides.push_back("plugins=[" + join(paths, ", ") + ']');
  return file;
}

}  // namespace clrip
