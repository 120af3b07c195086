#include "system/process.hpp"

#include <unistd.h>

#include "engine/support/text.hpp"
#include "system/supervision.hpp"

namespace clrip {

namespace fs = std::filesystem;

std::optional<fs::path> find_program(const std::string& name, const fs::path& folder) {
  std::error_code ignored;
  if (name.find('/') != std::string::npos) {
    return fs::exists(folder / name, ignored) ? std::optional(fs::absolute(folder / name))
                                              : std::nullopt;
  }
  const char* path = std::getenv("PATH");
  for (const std::string& place : split(path == nullptr ? "" : path, ':')) {
    const fs::path file = fs::path(place) / name;
    if (fs::is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0)
      return fs::absolute(file);
  }
  return std::nullopt;
}

ProcessResult run_process(std::vector<std::string> arguments, const ProcessOptions& options) {
  Supervision supervision(options);
  std::optional<ProcessResult> result = supervision.start(std::move(arguments));
  while (!result) result = supervision.step();
  return std::move(*result);
}

}  // namespace clrip
