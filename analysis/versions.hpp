#pragma once

#include <string>
#include <vector>

#include "experiments/store/results.hpp"

namespace clrip {

/// The axis that tells the two sides apart, and its levels.
inline constexpr const char* version_key = "version";
inline constexpr const char* old_version = "old";
inline constexpr const char* new_version = "new";

/// In a joint study each old setup is followed by its new one. This numbers those pairs.
inline std::size_t setup_pair_of(const PlannedRun& run) {
  return run.setup_index / 2;
}

/// Two sets of results as one, so that all analysis of a study works between them.
struct Versions {
  /// A study for each one that both sides have, with the axis `version`. Only the runs that have a
  /// partner of the same instance, setting and seed are in it.
  Results results;
  /// Sentences on what has no partner.
  std::vector<std::string> left_out;
  /// What keeps a study from being judged whole, such as "the new results lack 16 runs of 'gate'".
  std::vector<std::string> unfinished = {};
};

/// Studies go together by name, and settings by their label and axes. Where each side has just one
/// study, or just one setting, the names may differ. Throws InputError if no runs pair up.
Versions side_by_side(const Results& old_results, const Results& new_results);

}  // namespace clrip
