#include <algorithm>

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

namespace fs = std::filesystem;

/// Each room, and the rooms just below it. A room may include those, and all that they may include.
/// A file is in the room with the longest matching path. docs/architecture.md draws this.
const std::map<std::string, std::vector<std::string>> rooms_below = {
    {"clrip/", {}},
    {"engine/support/", {"clrip/"}},
    {"engine/model/", {"engine/support/"}},
    {"engine/algorithms/", {"engine/model/"}},
    {"engine/files/", {"engine/model/"}},
    {"engine/", {"engine/algorithms/", "engine/files/"}},
    {"system/", {"engine/support/"}},
    {"generators/", {"engine/files/"}},
    {"experiments/", {"generators/"}},
    {"experiments/store/", {"experiments/"}},
    {"experiments/external/", {"experiments/store/", "engine/", "system/"}},
    {"experiments/spec/", {"experiments/external/"}},
    {"experiments/run/", {"experiments/spec/"}},
    {"experiments/cluster/", {"experiments/run/"}},
    {"experiments/tune/", {"experiments/run/"}},
    {"analysis/", {"experiments/store/", "engine/algorithms/", "system/"}},
    {"harness/", {"analysis/", "experiments/cluster/", "experiments/tune/"}},
    {"cli/", {"harness/"}},
    {"python/", {"harness/"}}};

std::string room_of(const std::string& path) {
  if (path.starts_with("engine/include/")) return "clrip/";
  std::string room;
  for (const auto& entry : rooms_below) {
    if (path.starts_with(entry.first) && entry.first.size() > room.size()) room = entry.first;
  }
  return room;
}

bool may_include(const std::string& room, const std::string& other) {
  return room == other || std::ranges::any_of(rooms_below.at(room), [&](const std::string& below) {
           return may_include(below, other);
         });
}

TEST(Layers, IncludesPointDownOnly) {
  const std::string directive = "#include \"";
  std::size_t includes = 0;
  for (const char* top :
       {"engine", "system", "generators", "experiments", "analysis", "harness", "cli", "python"}) {
    for (const auto& file : fs::recursive_directory_iterator(source(top))) {
      if (file.path().extension() != ".cpp" && file.path().extension() != ".hpp") continue;
      const std::string path = fs::relative(file, source(""));
      for (const std::string& line : split(read_text(file), '\n')) {
        if (!line.starts_with(directive)) continue;
        ++includes;
        EXPECT_TRUE(may_include(room_of(path), room_of(line.substr(directive.size()))))
            << path << ": " << line;
      }
    }
  }
  EXPECT_GT(includes, 300U);
  EXPECT_FALSE(may_include("engine/algorithms/", "engine/files/"));
  EXPECT_FALSE(may_include("analysis/", "experiments/run/"));
}

}  // namespace
}  // namespace clrip::test
