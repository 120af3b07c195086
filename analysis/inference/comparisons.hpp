#pragma once

#include <string>
#include <vector>

#include "analysis/observations.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

struct Analysis {
  std::vector<std::string> findings;
  std::vector<Table> tables;
};

/// What can be said of any study: a summary of each cell, the gaps, a ranking of its settings with
/// tests, and for a grid its main effects and interactions.
Analysis analyse(const Observations& observations);

}  // namespace clrip
