#include "system/libraries.hpp"

#include <link.h>

#include <algorithm>

#include "engine/support/text.hpp"
#include "system/process.hpp"
#include "system/shortage.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

void add_unless_installed(const fs::path& given, std::set<fs::path>& libraries) {
  std::error_code ignored;
  if (!fs::is_regular_file(given, ignored)) return;
  const fs::path file = fs::absolute(given).lexically_normal();
  if (file.string().starts_with("/lib") || file.string().starts_with("/usr/lib") ||
      fs::exists(file.parent_path().parent_path() / "conda-meta", ignored))
    return;
  libraries.insert(file);
}

}  // namespace

std::set<fs::path> libraries_linked_to(const fs::path& file) {
  // ldd is a script. Where it cannot fork, it waits for long, and then lists nothing.
  constexpr std::size_t processes_of_ldd = 5;
  if (threads_allowed(processes_of_ldd) < processes_of_ldd) throw Shortage(too_few_processes);
  const ProcessResult listing = run_process({"/usr/bin/ldd", fs::absolute(file)},
                                            {.wall_seconds = 60, .kept_output = 1U << 20U});
  std::set<fs::path> libraries;
  for (const std::string& line : split(listing.output, '\n')) {
    // "libhelper.so => /home/me/libhelper.so (0x7f...)", or only the path and the address.
    const std::size_t arrow = line.find(" => ");
    const std::size_t start = arrow == std::string::npos ? 0 : arrow + 4;
    const std::string path(trim(line.substr(start, line.rfind(" (0x") - start)));
    if (path.find('/') != std::string::npos) add_unless_installed(path, libraries);
  }
  return libraries;
}

std::set<fs::path> libraries_loaded() {
  std::vector<std::string> names;
  dl_iterate_phdr(
      [](dl_phdr_info* library, std::size_t /*size*/, void* list) {
        static_cast<std::vector<std::string>*>(list)->emplace_back(library->dlpi_name);
        return 0;
      },
      &names);
  std::set<fs::path> libraries;
  for (const std::string& name : names) add_unless_installed(name, libraries);
  return libraries;
}

unsigned long long count_of_libraries_loaded() {
  unsigned long long count = 0;
  dl_iterate_phdr(
      [](dl_phdr_info* library, std::size_t /*size*/, void* result) {
        *static_cast<unsigned long long*>(result) = library->dlpi_adds;
        return 1;
      },
      &count);
  return count;
}

}  // namespace clrip
