#include "engine/configure.hpp"

namespace clrip {

bool has_memory_limit(const Settings& settings) {
  return settings.values().contains("memory_limit") && settings.is_set("memory_limit");
}

Settings configure(const Algorithm& algorithm, const Assignments& assignments,
                   const Location& where) {
  Settings settings = read_settings(all_parameters(algorithm), assignments);
  if (const auto conflict = conflict_in(algorithm, settings)) where.fail(*conflict);
  if (has_memory_limit(settings))
    where.fail("memory_limit holds only in a study, whose runs have processes of their own");
  return settings;
}

}  // namespace clrip
