#pragma once

#include <cstddef>
#include <optional>

// How many pairs a test needs. `comparisons` is the number that Holm's method adjusts together.

namespace clrip {

inline constexpr double significance = 0.05;

/// With fewer pairs, Wilcoxon's test is not significant even if every difference has one sign.
/// That is 6 pairs for one comparison, and 8 for four.
std::size_t fewest_pairs(std::size_t comparisons);

/// The pairs that find a mean difference of `distance` four times in five, where the differences
/// have the standard deviation `spread`. Empty where even a million would not.
std::optional<std::size_t> pairs_to_detect(double distance, double spread, std::size_t comparisons);

}  // namespace clrip
