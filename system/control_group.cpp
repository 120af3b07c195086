#include "system/control_group.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <fstream>

namespace clrip {
namespace {

/// Killed processes take a moment to leave their group, which cannot be removed before.
constexpr int most_milliseconds_to_empty = 500;

/// The folder of this process's group, or nothing if we may not move processes out of it.
std::string own_writable_group() {
  const char* choice = std::getenv("CLRIP_CGROUP");
  if (choice != nullptr && std::string_view(choice) == "off") return "";
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (!line.starts_with("0::")) continue;
    // The second place is for systems that mount both versions.
    for (const char* mount : {"/sys/fs/cgroup", "/sys/fs/cgroup/unified"}) {
      std::string folder = mount + line.substr(3);
      if (access((folder + "/cgroup.controllers").c_str(), F_OK) == 0 &&
          access((folder + "/cgroup.procs").c_str(), W_OK) == 0)
        return folder;
    }
  }
  return "";
}

}  // namespace

ControlGroup::ControlGroup(bool is_wanted) {
  if (!is_wanted) return;
  static const std::string parent = own_writable_group();
  static std::atomic<std::size_t> made = 0;
  if (parent.empty()) return;
  folder_ = fmt::format("{}/clrip-{}-{}", parent, getpid(), ++made);
  if (mkdir(folder_.c_str(), 0755) != 0) folder_.clear();
}

ControlGroup::~ControlGroup() {
  if (folder_.empty()) return;
  for (int waited = 0;
       rmdir(folder_.c_str()) != 0 && errno == EBUSY && waited < most_milliseconds_to_empty;
       ++waited) {
    std::ofstream(path("cgroup.kill")) << '1';
    usleep(1000);
  }
}

std::optional<double> ControlGroup::cpu_seconds() const {
  std::string key;
  double microseconds = 0;
  std::ifstream(path("cpu.stat")) >> key >> microseconds;
  // A group that no process could join has used nothing.
  return key == "usage_usec" && microseconds > 0 ? std::optional(1e-6 * microseconds)
                                                 : std::nullopt;
}

}  // namespace clrip
