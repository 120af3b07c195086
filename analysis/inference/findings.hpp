#pragma once

#include <string>
#include <vector>

#include "analysis/inference/decision.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

struct Analysis {
  std::optional<Decision> decision;
  std::vector<std::string> findings;
  /// These two are part of the advice where there is a decision, and otherwise findings.
  std::string ending;  ///< Under `until_decided`.
  std::string kinds;
  std::vector<Table> tables;
  std::optional<Table> summary;  ///< Of each cell. A tuning's race has none.
};

/// What can be said of any study: which setting to use, a summary of each cell, the gaps, a ranking
/// of its settings with tests, and for a grid its main effects and interactions.
Analysis analyse(const Observations& observations);

}  // namespace clrip
