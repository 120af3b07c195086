#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace clrip {

/// The folders of the control groups that enclose this process, from the topmost that it can see
/// down to its own. `controller` names a hierarchy of version 1, such as "cpu", and is empty for
/// that of version 2. There are none where that hierarchy is not mounted. `root` is "/".
std::vector<std::filesystem::path> enclosing_groups(const std::string& controller,
                                                    const std::filesystem::path& root = "/");

}  // namespace clrip
