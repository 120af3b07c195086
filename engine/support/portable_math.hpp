#pragma once

// The standard library's log and exp differ between processors in their last bit, which is enough
// to send a search another way. These use only operations that IEEE 754 defines exactly. Their
// relative error is below 1e-12.

#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace clrip {

/// The natural logarithm of a finite number of at least 1e-307.
inline double portable_log(double x) {
  // x is 2^power times a number m between the roots of 1/2 and of 2.
  const auto bits = std::bit_cast<std::int64_t>(x);
  const std::int64_t power = (bits - std::bit_cast<std::int64_t>(std::numbers::sqrt2 / 2)) >> 52;
  const auto m = std::bit_cast<double>(bits - power * (std::int64_t{1} << 52));
  // log m = 2 (s + s^3 / 3 + s^5 / 5 + ...), where s is at most 0.18.
  const double s = (m - 1) / (m + 1);
  double series = 0;
  for (int odd = 15; odd > 0; odd -= 2) series = series * (s * s) + 2.0 / odd;
  return static_cast<double>(power) * std::numbers::ln2 + s * series;
}

/// e to a power between -700 and 700.
inline double portable_exp(double x) {
  const double power = std::floor(x / std::numbers::ln2 + 0.5);
  const double rest = x - power * std::numbers::ln2;
  double series = 1;
  for (int term = 12; term > 0; --term) series = 1 + series * rest * (1.0 / term);
  return std::ldexp(series, static_cast<int>(power));
}

/// The value that is this share of the way from one positive number to another, on a logarithmic
/// scale. Half the way from 1 to 100 is 10.
inline double geometrically_between(double from, double to, double share) {
  return from * portable_exp(share * (portable_log(to) - portable_log(from)));
}

}  // namespace clrip
