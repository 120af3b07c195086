#pragma once

#include <span>

#include "clrip/instance.hpp"
#include "engine/algorithms/partition/cut.hpp"

namespace clrip::exact {

/// A route, and how much of it the master's solution takes.
struct Fraction {
  const Route* route = nullptr;
  double share = 0;
};

/// Some of the cuts that this solution breaks most.
std::vector<Cut> find_broken_cuts(const Instance& instance, std::span<const Fraction> solution,
                                  bool with_subset_rows);

}  // namespace clrip::exact
