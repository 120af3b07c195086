#include "system/archive.hpp"

#include <sys/prctl.h>

#include <cstdlib>
#include <optional>
#include <string>

#include "engine/support/encoding.hpp"

namespace clrip {
namespace {

/// The archive's folder of libraries, if the kernel has started the loader there.
std::optional<std::filesystem::path> archive_runtime() {
  std::error_code no_proc;
  const std::filesystem::path started = std::filesystem::read_symlink("/proc/self/exe", no_proc);
  return started.filename() == "clrip-loader" ? std::optional(started.parent_path()) : std::nullopt;
}

}  // namespace

void settle_into_archive(const char* program_name) {
  const std::optional<std::filesystem::path> runtime = archive_runtime();
  if (!runtime) return;
  prctl(PR_SET_NAME, program_name);
  // The C library reads this variable once, at its first conversion. The programs that clrip starts
  // have another C library, so they must not see our value.
  constexpr const char* variable = "GCONV_PATH";
  const char* given = std::getenv(variable);
  const std::optional<std::string> before =
      given == nullptr ? std::nullopt : std::optional<std::string>(given);
  setenv(variable, (*runtime / "gconv").c_str(), 1);
  is_known_encoding("UTF-8");
  if (before) {
    setenv(variable, before->c_str(), 1);
  } else {
    unsetenv(variable);
  }
}

std::filesystem::path own_program() {
  if (const auto runtime = archive_runtime()) return runtime->parent_path() / "bin" / "clrip";
  return std::filesystem::read_symlink("/proc/self/exe");
}

}  // namespace clrip
