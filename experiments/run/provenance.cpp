#include "experiments/run/provenance.hpp"

#include <sys/utsname.h>

#include <fstream>

#include "engine/support/text.hpp"
#include "system/cores.hpp"

namespace clrip {
namespace {

/// Such as "Debian GNU/Linux 12 (bookworm) x86_64".
std::string operating_system() {
  utsname kernel{};
  uname(&kernel);
  std::string name = std::string(kernel.sysname) + ' ' + kernel.release;
  constexpr std::string_view key = "PRETTY_NAME=";
  std::ifstream file("/etc/os-release");
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with(key)) name = replace_all(line.substr(key.size()), "\"", "");
  }
  return as_utf8(name) + ' ' + kernel.machine;
}

}  // namespace

Provenance this_build_and_machine(std::size_t threads) {
#ifdef __clang__
  const char* compiler = "clang " __clang_version__;
#else
  const char* compiler = "gcc " __VERSION__;
#endif
  // The system shares the compiler's column, so that every format of the store can hold it.
  return {build_version(), build_commit(), std::string(trim(compiler)) + ", " + operating_system(),
          cpu_name(), threads};
}

}  // namespace clrip
