#pragma once

#include <ostream>
#include <string>

#include "experiments/store/results.hpp"

namespace clrip {

struct ExportOptions {
  bool as_json = false;
  /// Only the current plan of this study, if set.
  std::string study = {};
};

/// One row for each stored run. A run that studies share appears once, with all their names.
void export_runs(const Results& results, const ExportOptions& options, std::ostream& out);

}  // namespace clrip
