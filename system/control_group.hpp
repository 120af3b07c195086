#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace clrip {

/// The folders of the control groups that enclose this process, from the topmost that it can see
/// down to its own. `controller` names a hierarchy of version 1, such as "cpu", and is empty for
/// that of version 2. There are none where that hierarchy is not mounted. `root` is "/".
std::vector<std::filesystem::path> enclosing_groups(const std::string& controller,
                                                    const std::filesystem::path& root = "/");

/// A new control group (version 2) below this process's own, for the processes of one run. The
/// kernel then counts the CPU time of every one of them, and can kill them in one step.
///
/// Most users may not make one, and CLRIP_CGROUP=off rules it out. The paths are then empty.
class ControlGroup {
 public:
  explicit ControlGroup(bool is_wanted);
  ControlGroup(const ControlGroup&) = delete;
  ControlGroup& operator=(const ControlGroup&) = delete;
  /// Kills what is still in the group, and removes it.
  ~ControlGroup();

  /// The path of one of its files, or with no name of its folder.
  [[nodiscard]] std::string path(const std::string& file = "") const {
    return folder_.empty() ? "" : folder_ + '/' + file;
  }

  [[nodiscard]] std::optional<double> cpu_seconds() const;

 private:
  std::string folder_;
};

}  // namespace clrip
