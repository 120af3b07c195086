#include "system/control_group.hpp"

#include <algorithm>
#include <fstream>
#include <optional>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

bool is_listed(const std::string& name, const std::string& names) {
  return std::ranges::count(split(names, ','), name) > 0;
}

/// The lines of /proc/self/cgroup read "ID:CONTROLLERS:PATH", and the path may hold colons.
std::optional<fs::path> own_group(const std::string& controller, const fs::path& root) {
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::vector<std::string> fields = split(line, ':');
    if (fields.size() >= 3 && is_listed(controller, fields[1]))
      return line.substr(fields[0].size() + fields[1].size() + 2);
  }
  return std::nullopt;
}

/// mountinfo writes these four characters in octal.
fs::path mounted_path(std::string text) {
  for (const auto& [code, character] :
       {std::pair("\\040", " "), {"\\011", "\t"}, {"\\012", "\n"}, {"\\134", "\\"}})
    text = replace_all(std::move(text), code, character);
  return text;
}

}  // namespace

std::vector<fs::path> enclosing_groups(const std::string& controller, const fs::path& root) {
  const std::optional<fs::path> own = own_group(controller, root);
  if (!own) return {};
  std::vector<fs::path> most;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // "ID PARENT DEVICE TOP MOUNT_POINT ... - TYPE SOURCE OPTIONS", as in proc(5). TOP is the group
    // that shows at the mount point, which in a container is the container's own.
    const std::vector<std::string> fields = split(line, ' ');
    const auto dash = std::ranges::find(fields, "-");
    if (dash - fields.begin() < 6 || fields.end() - dash < 4) continue;
    if (controller.empty() ? dash[1] != "cgroup2"
                           : dash[1] != "cgroup" || !is_listed(controller, dash[3]))
      continue;
    const fs::path below = own->lexically_relative(mounted_path(fields[3]));
    if (below.empty() || *below.begin() == "..") continue;
    std::vector<fs::path> groups = {root / mounted_path(fields[4]).relative_path()};
    for (const fs::path& step : below) {
      if (step != ".") groups.push_back(groups.back() / step);
    }
    // A mount that a later one covers is still listed, but our group is not to be found in it.
    std::error_code ignored;
    if (groups.size() >= most.size() && fs::exists(groups.back(), ignored)) most = groups;
  }
  return most;
}

}  // namespace clrip
