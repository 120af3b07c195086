#pragma once

#include <string>
#include <vector>

#include "experiments/store/results.hpp"

namespace clrip {

struct Repetition {
  std::vector<std::string> lines;  ///< What came out the same, and what did not.
  bool is_faithful = true;  ///< Whether every run that should be repeatable came out the same.
};

/// Holds a fresh set of runs against the original ones. Runs are matched by their study, instance,
/// label, parameters and seed, since an external solver has another identity on another machine.
///
/// A run need not be repeatable if a time limit ended it, or its built-in algorithm has a new
/// revision.
Repetition compare_repetition(const Results& original, const Results& fresh);

}  // namespace clrip
