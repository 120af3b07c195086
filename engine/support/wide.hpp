#pragma once

// Arithmetic in about twice the precision of a double, for the few functions that decide a result
// and must round alike on every machine. The C library's sin, exp and so on differ between
// processors in their last bit, and long double is another type on each instruction set. These use
// only operations on doubles that IEEE 754 defines exactly. Boost.Multiprecision would do that too,
// but in whole numbers, which is too slow for the evaluator.

#include <cmath>

namespace clrip {

/// The sum of two doubles, of which `high` is that sum rounded. It must be finite and below 1e290.
struct Wide {
  double high = 0;
  double low = 0;

  constexpr Wide(double value = 0, double rest = 0)  // NOLINT(google-explicit-constructor)
      : high(value), low(rest) {}
};

inline constexpr Wide wide_pi(3.141592653589793, 1.2246467991473532e-16);

Wide operator+(Wide first, Wide second);
Wide operator-(Wide first, Wide second);
Wide operator*(Wide first, Wide second);
Wide operator/(Wide first, Wide second);

// Each of these is right to about 1e-22, so its `high` is nearly always the nearest double.

/// 0 for a number that is not above 0.
Wide sqrt(Wide x);
/// Needs a number below 660.
Wide exp(Wide x);
/// Needs a number from 1e-280.
Wide log(Wide x);

struct SineAndCosine {
  Wide sine;
  Wide cosine;
};
/// For angles of a few turns at most.
SineAndCosine sine_and_cosine(Wide radians);
/// The angle of the point (x, y), from -pi to pi; 0 at the origin.
Wide atan2(Wide y, Wide x);

/// The standard normal distribution at one level.
struct NormalAt {
  Wide density;
  Wide tail;  ///< The chance of a higher value.
};
NormalAt normal_at(Wide level);
/// The level that has this tail, which lies between 0 and 1. It is right to about 1e-17.
Wide normal_level(Wide tail);

}  // namespace clrip
