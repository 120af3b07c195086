#pragma once

// The paper's construction heuristic, which is both the baseline `hm` and the source of EEA's
// seeds.

#include "clrip/algorithm.hpp"
#include "clrip/distances.hpp"
#include "clrip/random.hpp"

namespace clrip {

enum class Splitting { off, on };

/// Builds one solution by section 3.3: cluster, locate, split, drop and swap. Without the splitting
/// step it is HM. The instance must have positions. The solution keeps to the route capacity and
/// the budget, but ignores depot capacities. If stopped, it still returns a whole solution.
SearchResult construct(const Instance& instance, const Distances& distances, Splitting splitting,
                       Random& random, const Stop& stop);

/// Rough seconds for one construction.
double construction_effort(const Instance& instance);

}  // namespace clrip
