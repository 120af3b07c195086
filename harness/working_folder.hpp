#pragma once

#include <filesystem>

namespace clrip {

/// Works in another folder until the end of the scope, or in the same if that one is gone.
class WorkingFolder {
 public:
  explicit WorkingFolder(const std::filesystem::path& folder) {
    std::error_code stays;
    std::filesystem::current_path(folder, stays);
  }
  WorkingFolder(const WorkingFolder&) = delete;
  WorkingFolder& operator=(const WorkingFolder&) = delete;
  ~WorkingFolder() {
    std::error_code is_gone;
    std::filesystem::current_path(before_, is_gone);
  }

 private:
  std::filesystem::path before_ = std::filesystem::current_path();
};

}  // namespace clrip
