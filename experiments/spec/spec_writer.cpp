#include "experiments/spec/spec_writer.hpp"

#include <algorithm>

#include "engine/files/documents/yaml.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

/// Makes the paths that were relative to the spec absolute.
void anchor(Node& node, const fs::path& folder, const std::string& key) {
  const bool is_path = key == "files" || key == "best_known" || key == "depends_on" ||
                       key == "plugins" || key == "path";
  std::error_code ignored;
  const bool names_file = key == "command" && fs::is_regular_file(folder / node.text, ignored);
  if (!node.text.empty() && !node.text.starts_with('~') && (is_path || names_file)) {
    node.text = fs::absolute(folder / node.text).lexically_normal().string();
  }
  if ((key == "python" || key == "function") &&
      fs::is_regular_file(folder / node.text.substr(0, node.text.rfind(':')), ignored))
    node.text = fs::absolute(folder / node.text).lexically_normal().string();
  for (Node& child : node.children) anchor(child, folder, node.is_map() ? child.key : key);
}

/// "key: value" for each of the keys that the map has.
std::vector<std::string> written(const Node& map, const std::vector<std::string>& keys,
                                 const fs::path& folder) {
  std::vector<std::string> pairs;
  for (const std::string& key : keys) {
    if (map.find(key) == nullptr) continue;
    Node value = map.at(key);
    anchor(value, folder, key);
    pairs.push_back(key + ": " + flow_yaml(value));
  }
  return pairs;
}

}  // namespace

std::string spec_without_algorithms(const Node& spec, const fs::path& folder) {
  std::vector<std::string> lines = written(
      spec,
      {"plugins", "seed", "replicates", "model", "instances", "optimum", "best_known", "slurm"},
      folder);
  // A start is a level of a setting, so it keeps the path that was typed.
  const Node* entries = spec.find("algorithms");
  if (entries != nullptr && std::ranges::any_of(entries->items(), [](const Node& entry) {
        return entry.is_map() && entry.find("start") != nullptr;
      }))
    lines.push_back("relative_to: " +
                    flow_scalar(fs::absolute(folder / ".").lexically_normal().string()));
  return join(lines, "\n") + '\n';
}

std::string command_of(const Node& entry, const std::string& key, const fs::path& folder) {
  return join(written(entry, {key, "depends_on"}, folder), ", ");
}

}  // namespace clrip
