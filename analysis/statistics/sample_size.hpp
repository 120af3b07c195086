#pragma once

#include <cstddef>
#include <optional>

// How many pairs a test needs.

#include "experiments/distributions.hpp"

namespace clrip {

inline constexpr double significance = 0.05;

/// The pairs that find a mean difference of `distance` four times in five, where the differences
/// have the standard deviation `spread` and so many comparisons are adjusted together. Empty where
/// even a million would not.
std::optional<std::size_t> pairs_to_detect(double distance, double spread, std::size_t comparisons);

}  // namespace clrip
