#pragma once

#include "clrip/algorithm.hpp"
#include "clrip/random.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/side_rows.hpp"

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
  const Start* start = nullptr;
  std::size_t max_moved = any_number;

  /// Whether a plan must stay near the start. If not, the search is as free as without one.
  [[nodiscard]] bool keeps_to_start() const { return start != nullptr && max_moved != any_number; }
};

/// Scouts many sets of depots briefly, races the best with ever longer coolings, and recombines
/// the routes found. May throw SearchGaveUp, or InputError if more must move than `max_moved`.
SearchResult race(const Instance& instance, const Parameters& parameters, Random& random,
                  const Stop& stop, Trace& trace);

}  // namespace clrip::lns
