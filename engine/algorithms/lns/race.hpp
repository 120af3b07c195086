#pragma once

#include "engine/algorithms/lns/annealer.hpp"

namespace clrip::lns {

/// Scouts many sets of depots briefly, races the best with ever longer coolings, and recombines
/// the routes found. Throws where it finds no way to keep within the depots' capacities.
SearchResult race(const Instance& instance, const Parameters& parameters, Random& random,
                  const Stop& stop, Trace& trace);

}  // namespace clrip::lns
