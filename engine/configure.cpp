#include "engine/configure.hpp"

namespace clrip {

Settings configure(const Algorithm& algorithm, const Assignments& assignments,
                   const Location& where) {
  Settings settings = read_settings(all_parameters(algorithm), assignments);
  if (const auto conflict = conflict_in(algorithm, settings)) where.fail(*conflict);
  return settings;
}

}  // namespace clrip
