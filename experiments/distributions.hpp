#pragma once

// The few distributions that tuning and analysis need, so that Boost.Math is compiled once.

namespace clrip {

double student_quantile(double probability, double freedom);

/// The chance of a value above this one.
double chi_squared_tail(double value, double freedom);
double fisher_tail(double value, double freedom_above, double freedom_below);

}  // namespace clrip
