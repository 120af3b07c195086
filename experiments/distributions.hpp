#pragma once

#include <cstddef>

// The few distributions that tuning and analysis need, so that Boost.Math is compiled once.

namespace clrip {

/// The fewest that a test needs. With fewer pairs, a fair coin gives them all one sign in over 5%
/// of studies.
inline constexpr std::size_t fewest_pairs = 6;

double student_quantile(double probability, double freedom);

/// The chance of a value above this one.
double student_tail(double value, double freedom);
double chi_squared_tail(double value, double freedom);
double fisher_tail(double value, double freedom_above, double freedom_below);

/// The chance of at most so many heads in so many tosses of a fair coin.
double chance_of_heads(std::size_t most_heads, std::size_t tosses);

/// The likelihood of so many hits, averaged over all rates above `rate`, divided by that at `rate`
/// itself. If the true rate is no higher, the chance that this ever reaches 40 is at most 1 in 40.
/// Needs a rate between 0 and 1.
double evidence_for_rate_above(double rate, double hits, std::size_t trials);

/// Clopper and Pearson's lower bound on the chance of a hit, which is too high with the chance
/// `risk`.
double least_hit_rate(std::size_t hits, std::size_t trials, double risk);

}  // namespace clrip
