#pragma once

#include <string>
#include <vector>

#include "engine/files/assignments.hpp"
#include "experiments/study.hpp"

namespace clrip {

inline constexpr double max_combinations = 200'000;

/// Expands parts of a spec into their combinations, and notes which keys it met.
class Grid {
 public:
  /// The number of combinations, without building them; each counts as often as its `weight` says.
  /// Throws InputError past max_combinations, unless weighted.
  static double size(const Node& map_or_maps, std::string_view weight = "");

  /// Each list is an axis, and the first key varies slowest. A list of maps is one axis whose
  /// values move together.
  std::vector<Assignments> expand(const Node& map_or_maps);

  /// The keys met that were written as lists or that differ among `levels`, in the order written.
  [[nodiscard]] std::vector<std::string> axes_among(const std::vector<Levels>& levels) const;

 private:
  struct Key {
    std::string name;
    bool is_listed = false;
  };

  std::vector<Assignments> alternatives(const Node& node, const std::string& name, bool is_listed);

  std::vector<Key> keys_;
};

}  // namespace clrip
