#pragma once

#include <string>
#include <vector>

#include "engine/files/documents/assignments.hpp"
#include "experiments/study.hpp"

namespace clrip {

inline constexpr double max_combinations = 200'000;

/// Expands parts of a spec into their combinations, and notes which keys it met.
class Grid {
 public:
  /// Counts the combinations without building them, and throws InputError past max_combinations. If
  /// `weight` names a key, such as `count`, each combination counts as many times as its value of
  /// that key, and no limit applies.
  static double size(const Node& map_or_maps, std::string_view weight = "");

  /// Returns every combination: `{a: [1, 2], b: [3, 4]}` gives four, and the first key varies
  /// slowest. A list of maps gives alternatives, so the values within one map stay together. Keys
  /// of nested maps are joined with dots. Throws a located InputError for a list directly in a
  /// list, a key given twice, or too many combinations.
  std::vector<Assignments> expand(const Node& map_or_maps);

  /// The keys that a study varies, in the order written. Of the keys that `expand` has met and
  /// `levels` has, these are the ones that were written as lists or that take more than one value.
  [[nodiscard]] std::vector<std::string> axes_among(const std::vector<Levels>& levels) const;

  /// The keys that `expand` has met in lists.
  [[nodiscard]] std::vector<std::string> listed_keys() const;

 private:
  struct Key {
    std::string name;
    bool is_listed = false;
  };

  std::vector<Assignments> alternatives(const Node& node, const std::string& name, bool is_listed);

  std::vector<Key> keys_;
};

}  // namespace clrip
