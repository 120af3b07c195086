#include "engine/support/wide.hpp"

#include <algorithm>

#include "engine/support/portable_math.hpp"

namespace clrip {
namespace {

constexpr Wide wide_ln2(0.6931471805599453, 2.3190468138462996e-17);
constexpr Wide inverse_root_of_two_pi(0.3989422804014327, -2.49232720227773e-17);

/// The rounded sum and its rounding error, by Knuth's method.
Wide exact_sum(double first, double second) {
  const double sum = first + second;
  const double part = sum - first;
  return {sum, (first - (sum - part)) + (second - part)};
}

/// The same where `large` is the larger in size.
Wide normalised(double large, double small) {
  const double sum = large + small;
  return {sum, small - (sum - large)};
}

/// Dekker's method: halves of 26 bits can be multiplied without rounding.
Wide exact_product(double first, double second) {
  const auto halves_of = [](double value) {
    const double scaled = (0x1p27 + 1) * value;
    const double upper = scaled - (scaled - value);
    return Wide(upper, value - upper);
  };
  const Wide a = halves_of(first);
  const Wide b = halves_of(second);
  const double product = first * second;
  return {product, ((a.high * b.high - product) + a.high * b.low + a.low * b.high) + a.low * b.low};
}

/// 1 - s / (n (n + 1)) * (1 - s / ((n + 2) (n + 3)) * (...)), where s is below 0.7. With s the
/// square of an angle, that is its cosine for n = 1, and its sine over the angle for n = 2.
Wide alternating_series(Wide square, int first) {
  constexpr int terms = 12;
  constexpr int wide_terms = 5;  // The later ones are so small that doubles will do.
  double inner = 1;
  int n = first + 2 * (terms - 1);
  for (; n >= first + 2 * wide_terms; n -= 2) inner = 1 - inner * square.high / (n * (n + 1));
  Wide sum = inner;
  for (; n >= first; n -= 2) sum = 1 - sum * (square / (n * (n + 1)));
  return sum;
}

}  // namespace

Wide operator+(Wide first, Wide second) {
  const Wide highs = exact_sum(first.high, second.high);
  return exact_sum(highs.high, highs.low + (first.low + second.low));
}

Wide operator-(Wide first, Wide second) {
  return first + Wide(-second.high, -second.low);
}

Wide operator*(Wide first, Wide second) {
  const Wide highs = exact_product(first.high, second.high);
  return normalised(highs.high, highs.low + (first.high * second.low + first.low * second.high));
}

Wide operator/(Wide first, Wide second) {
  const double rough = first.high / second.high;
  return normalised(rough, (first - second * rough).high / second.high);
}

Wide sqrt(Wide x) {
  if (x.high <= 0) return 0;
  const double rough = std::sqrt(x.high);
  return normalised(rough, (x - exact_product(rough, rough)).high / (2 * rough));
}

Wide exp(Wide x) {
  if (x.high < -750) return 0;
  const double power = std::round(x.high / wide_ln2.high);
  const Wide rest = x - wide_ln2 * power;
  Wide series = 1;
  for (int term = 21; term > 0; --term) series = 1 + series * (rest / term);
  const int exponent = static_cast<int>(power);
  return {std::ldexp(series.high, exponent), std::ldexp(series.low, exponent)};
}

Wide log(Wide x) {
  const double rough = portable_log(x.high);
  const Wide error = x * exp(-rough) - 1;
  return rough + (error - error * error / 2);
}

SineAndCosine sine_and_cosine(Wide radians) {
  const double quarters = std::round(radians.high / (wide_pi.high / 2));
  const Wide rest = radians - wide_pi * (quarters / 2);
  const Wide square = rest * rest;
  SineAndCosine result{rest * alternating_series(square, 2), alternating_series(square, 1)};
  for (int turns = (static_cast<int>(quarters) % 4 + 4) % 4; turns > 0; --turns)
    result = {result.cosine, 0 - result.sine};
  return result;
}

Wide atan2(Wide y, Wide x) {
  if (x.high < 0) return (y.high < 0 ? 0 - wide_pi : wide_pi) - atan2(y, 0 - x);
  // Adding a point's distance from the origin to its x halves its angle.
  constexpr int halvings = 4;
  for (int i = 0; i < halvings; ++i) x = x + sqrt(x * x + y * y);
  if (x.high == 0) return 0;
  // The tangent t is now below 0.1, and the angle is t - t^3 / 3 + t^5 / 5 - ...
  const Wide tangent = y / x;
  const Wide square = tangent * tangent;
  Wide series = 0;
  for (int odd = 23; odd > 0; odd -= 2) series = Wide(1) / odd - series * square;
  return tangent * series * (1 << halvings);
}

NormalAt normal_at(Wide level) {
  if (level.high < 0) {
    const NormalAt mirrored = normal_at(0 - level);
    return {mirrored.density, 1 - mirrored.tail};
  }
  if (level.high > 40) return {};
  const Wide square = level * level;
  const Wide density = inverse_root_of_two_pi * exp(square * -0.5);
  if (level.high > 5) {  // Laplace's continued fraction
    Wide fraction = level;
    for (int k = 50; k > 0; --k) fraction = level + k / fraction;
    return {density, density / fraction};
  }
  // The chance of a value from 0 to x is the density times x + x^3 / 3 + x^5 / (3 * 5) + ...
  Wide sum = level;
  Wide term = level;
  for (int odd = 3; term.high > 1e-30 * sum.high; odd += 2) {
    term = term * (square / odd);
    sum = sum + term;
  }
  return {density, 0.5 - density * sum};
}

Wide normal_level(Wide tail) {
  if (tail.high > 0.5) return 0 - normal_level(1 - tail);
  if (tail.high == 0.5) return 0;
  // Formula 26.2.23 of Abramowitz and Stegun is within 4.5e-4.
  const double t = std::sqrt(-2 * portable_log(std::max(tail.high, 1e-280)));
  const double x = t - (2.515517 + t * (0.802853 + t * 0.010328)) /
                           (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  // The Taylor series of the level, round that guess, does the rest.
  const NormalAt guess = normal_at(x);
  const Wide step = (guess.tail - tail) / guess.density;
  const double d = step.high;
  const double s = x * x;
  const double fifth = (7 + s * (46 + 24 * s)) / 120 + d * x * (127 + s * (326 + 120 * s)) / 720;
  return x +
         (step + d * d * (x / 2 + d * ((1 + 2 * s) / 6 + d * (x * (7 + 6 * s) / 24 + d * fifth))));
}

}  // namespace clrip
