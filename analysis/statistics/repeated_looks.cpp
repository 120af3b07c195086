#include "analysis/statistics/repeated_looks.hpp"

#include <algorithm>
#include <cmath>

#include "experiments/distributions.hpp"

// The evidence against a mean of 0 is Lai's (1976) likelihood ratio for Student's t, averaged over
// effects that are normal round 0 with the pairs' own spread. With n pairs it is
//
//   (1 + n)^(-1/2) * ((1 + s) / (1 + s / (1 + n)))^(n/2),   where s = t^2 / (n - 1).
//
// By Ville's inequality, its chance of ever reaching 1 / risk is at most that risk.

namespace clrip {

double p_after_looks(double p, std::size_t pairs) {
  constexpr double least_p = 1e-100;
  const auto n = static_cast<double>(pairs);
  if (p >= 1 || pairs < 2) return 1;
  const double t = student_quantile(std::max(p, least_p) / 2, n - 1);
  const double s = t * t / (n - 1);
  return std::min(1.0, std::sqrt(1 + n) * std::pow((1 + s / (1 + n)) / (1 + s), n / 2));
}

std::optional<double> risk_of_one_look(double risk, std::size_t pairs) {
  const auto n = static_cast<double>(pairs);
  const double ratio = std::pow(std::sqrt(1 + n) / risk, 2 / n);
  if (pairs < 2 || ratio >= 1 + n) return std::nullopt;
  const double s = (ratio - 1) / (1 - ratio / (1 + n));
  return 2 * student_tail(std::sqrt(s * (n - 1)), n - 1);
}

}  // namespace clrip
