#pragma once

#include "engine/algorithms/search.hpp"
#include "engine/support/random.hpp"

namespace clrip::lns {

/// lns.cpp says what each means.
struct Parameters {
  double iterations = unlimited;
  double removed = 10;
  double start_temperature = 1;
  double end_temperature = 0.03;
  double scouting = 0.15;
  bool recombine = true;
  std::size_t threads = 1;
};

inline constexpr double rough_seconds_an_iteration = 6e-6;

/// Scouts many sets of depots briefly, races the best with ever longer coolings, and recombines
/// the routes found. May throw SearchGaveUp.
SearchResult race(const Instance& instance, const Parameters& parameters, Random& random,
                  const Stop& stop, Trace& trace);

}  // namespace clrip::lns
