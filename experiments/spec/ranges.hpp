#pragma once

#include <span>

#include "engine/algorithms/algorithm.hpp"
#include "engine/files/node.hpp"

namespace clrip {

/// Replaces each range of a normalised spec by the list of its levels, so that the rest of clrip
/// knows only lists. A range is a map with `step` or `levels`, such as {min: 0.1, max: 0.5, step:
/// 0.2}. A map with neither is left alone: it is a group of keys, or a range for `tune` to search
/// freely. Throws a located InputError.
void expand_ranges(Node& spec, std::span<const Algorithm> algorithms);

}  // namespace clrip
