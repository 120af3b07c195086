#pragma once

// Makes a test of a mean hold however often it is looked at as the pairs come in, and whenever it
// is stopped. README.md explains it.

#include <cstddef>
#include <optional>

namespace clrip {

/// The p-value that allows for any number of looks, from the ordinary two-sided one at this look.
double p_after_looks(double p, std::size_t pairs);

/// The inverse: the risk at which to take an ordinary interval at this look, so that the intervals
/// of all looks together have `risk`. Empty where so few pairs can show nothing at that risk.
std::optional<double> risk_of_one_look(double risk, std::size_t pairs);

}  // namespace clrip
