#pragma once

#include "engine/algorithms/search.hpp"
#include "engine/model/distances.hpp"
#include "engine/support/random.hpp"

namespace clrip {

enum class Splitting { off, on };

/// The construction heuristic of section 3.3. Without its splitting step it is HM.
SearchResult construct(const Instance& instance, const Distances& distances, Splitting splitting,
                       Random& random, const Stop& stop);

/// Rough seconds for one construction.
double construction_effort(const Instance& instance);

}  // namespace clrip
