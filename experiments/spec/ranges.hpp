#pragma once

#include <span>

#include "engine/algorithms/algorithm.hpp"
#include "engine/files/documents/node.hpp"
#include "engine/support/wide.hpp"

namespace clrip {

/// What a range such as {min: 1, max: 100, scale: log} says, apart from how finely it is divided.
struct RangeBounds {
  RangeBounds() = default;
  /// `is_declared_whole` is for a parameter that takes only whole numbers. Throws a located
  /// InputError.
  RangeBounds(const Node& range, bool is_declared_whole);

  /// The value that is this share of the way from `min` to `top`, on the range's scale.
  [[nodiscard]] double along(Wide share, double top) const;
  /// The inverse of that.
  [[nodiscard]] double share_at(double value, double top) const;

  double min = 0;
  double max = 0;
  bool is_logarithmic = false;
  bool is_whole = false;
};

/// Replaces each range of a normalised spec by the list of its levels, so that the rest of clrip
/// knows only lists. A range is a map with `step` or `levels`, such as {min: 0.1, max: 0.5, step:
/// 0.2}. A map with neither is left alone: it is a group of keys, or a range for `tune` to search
/// freely. Throws a located InputError.
void expand_ranges(Node& spec, std::span<const Algorithm> algorithms);

}  // namespace clrip
