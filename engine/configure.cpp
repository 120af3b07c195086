#include "engine/configure.hpp"

namespace clrip {

Settings configure(const Algorithm& algorithm, const Assignments& assignments,
                   const Location& where) {
  Settings settings = read_settings(algorithm.all_parameters(), assignments);
  if (const auto conflict = algorithm.conflict_in(settings)) where.fail(*conflict);
  return settings;
}

}  // namespace clrip
