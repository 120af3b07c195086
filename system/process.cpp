#include "system/process.hpp"

#include <unistd.h>

#include <algorithm>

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

std::string shell_command(const std::vector<std::string>& words) {
  std::vector<std::string> quoted;
  for (const std::string& word : words) {
    const bool is_plain = !word.empty() && std::ranges::all_of(word, [](unsigned char c) {
      return (c < 128 && std::isalnum(c) != 0) ||
             std::string_view("_-+=./:,").find(static_cast<char>(c)) != std::string_view::npos;
    });
    quoted.push_back(is_plain ? word : '\'' + replace_all(word, "'", "'\\''") + '\'');
  }
  return join(quoted, " ");
}

}  // namespace clrip
