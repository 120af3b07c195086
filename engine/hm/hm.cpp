#include "engine/hm/hm.hpp"

#include "engine/hm/construction.hpp"

namespace clrip {

Algorithm hm_algorithm() {
  return {
      .name = "hm",
      .summary = "The paper's baseline, after Liu and Lee (2003): cluster, locate, drop, swap.",
      .needs_positions = true,
      .search =
          [](const Instance& instance, const Settings& /*settings*/, Random& random,
             const Stop& stop, Trace& /*trace*/) {
            return construct(instance, Distances(instance), Splitting::off, random, stop);
          },
      .effort = [](const Instance& instance,
                   const Settings& /*settings*/) { return construction_effort(instance); },
  };
}

}  // namespace clrip
