#pragma once

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <string>

namespace clrip {

/// A new private folder, removed with its content at the end of the scope.
class TemporaryFolder {
 public:
  /// Throws std::system_error if the folder cannot be created.
  TemporaryFolder() {
    std::string name = std::filesystem::temp_directory_path() / "clrip-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
      throw std::system_error(errno, std::generic_category(), "cannot create " + name);
    }
    path_ = name;
  }

  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace clrip
