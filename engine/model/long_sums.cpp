#include "engine/model/long_sums.hpp"

#include <cmath>

#include "engine/support/wide.hpp"

namespace clrip {
namespace {

using Series = std::array<double, LongSum::series_length>;

/// The coefficients of log(sinh(x) / x), by powers of x squared.
Series log_sinh_series() {
  Series sinh{1};
  Series log{};
  for (std::size_t n = 1; n < log.size(); ++n) {
    sinh[n] = sinh[n - 1] / static_cast<double>(2 * n * (2 * n + 1));
    log[n] = sinh[n];
    for (std::size_t i = 1; i < n; ++i)
      log[n] -= static_cast<double>(i) / static_cast<double>(n) * log[i] * sinh[n - i];
  }
  return log;
}

}  // namespace

/// The weights are the coefficients of the sum's moment generating function, divided by the normal
/// distribution's.
LongSum::LongSum(std::size_t terms)
    : terms_(static_cast<double>(terms)), deviation_(std::sqrt(terms_ / 12)) {
  static const Series one_term = log_sinh_series();
  Series exponent{};
  double scale = 3;
  weights_[0] = 1;
  // Later weights would be too small for a double, and add nothing.
  for (std::size_t n = 2; n < series_length && scale > 1e-200; ++n) {
    scale *= 3 / terms_;
    exponent[n] = static_cast<double>(n) * scale * one_term[n];
    for (std::size_t i = 2; i <= n; ++i) weights_[n] += exponent[i] * weights_[n - i];
    weights_[n] /= static_cast<double>(n);
  }
}

/// The terms alternate, and grow with the fourth power of the deviations.
bool LongSum::is_accurate_at(double deviations) const {
  return (deviations * deviations) * (deviations * deviations) <= 40 * terms_;
}

LongSum::Values LongSum::at(double deviations) const {
  Values corrections{};
  double even = 1;
  double odd = deviations;
  for (std::size_t n = 1; n < series_length; ++n) {
    corrections.shortage += weights_[n] * even;
    corrections.tail += weights_[n] * odd;
    even = deviations * odd - static_cast<double>(2 * n - 1) * even;
    odd = deviations * even - static_cast<double>(2 * n) * odd;
    corrections.density += weights_[n] * even;
  }
  const auto [density, tail] = normal_at(deviations);
  return {density.high * (1 + corrections.density), tail.high + density.high * corrections.tail,
          (density - deviations * tail).high + density.high * corrections.shortage};
}

std::optional<double> LongSum::exceeded_with(double probability) const {
  double deviations = normal_level(probability).high;
  if (!is_accurate_at(deviations)) return std::nullopt;
  for (int round = 0; round < 100; ++round) {
    const Values here = at(deviations);
    if (here.density <= 0) break;
    const double step = (here.tail - probability) / here.density;
    deviations += step;
    // Newton's next step would be about the square of this one.
    if (std::abs(step) < 1e-9) break;
  }
  return deviation_ * deviations;
}

std::optional<double> LongSum::chance_above(double level) const {
  const double deviations = level / deviation_;
  return is_accurate_at(deviations) ? std::optional(at(deviations).tail) : std::nullopt;
}

std::optional<double> LongSum::shortage(double level) const {
  constexpr double beyond_any_double = 39;
  const double deviations = level / deviation_;
  if (deviations > beyond_any_double) return 0;
  return is_accurate_at(deviations) ? std::optional(deviation_ * at(deviations).shortage)
                                    : std::nullopt;
}

}  // namespace clrip
