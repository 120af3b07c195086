#include "engine/configure.hpp"

namespace clrip {

Settings configure(const Algorithm& algorithm, const Assignments& assignments,
                   const Location& where) {
  Settings settings = read_settings(algorithm.all_parameters(), assignments);
  if (algorithm.find_conflict) {
    if (const auto conflict = algorithm.find_conflict(settings))
      where.fail(algorithm.name + ": " + *conflict);
  }
  return settings;
}

}  // namespace clrip
