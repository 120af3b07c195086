#pragma once

#include <string>
#include <vector>

#include "experiments/store/results.hpp"

namespace clrip {

struct Verification {
  std::size_t runs = 0;             ///< How many finished runs were checked.
  std::vector<std::string> faults;  ///< One line for each that is not what the store says.
};

/// Prices every stored solution again with the reference evaluator, and holds all that follows from
/// a run's solution and identity against what is stored. Times and counts of work follow from
/// neither, so they cannot be checked.
Verification verify(const Results& results);

}  // namespace clrip
