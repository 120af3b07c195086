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

/// For each key, the values of which a run must have one.
using Conditions = std::map<std::string, std::vector<std::string>>;

/// The stored runs that meet all the conditions, each with a description. A key is a column of the
/// export or a setting. Throws InputError for a key that no run has.
std::map<Digest, std::string> choose_runs(const Results& results, const Conditions& conditions);

}  // namespace clrip
