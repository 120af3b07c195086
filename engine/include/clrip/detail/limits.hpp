#pragma once

// The size limits of an instance, and how much rounding a capacity or a budget forgives.

#include <cstddef>
#include <cstdint>

namespace clrip {

/// An index into the retailers or the depots. It is small so that genomes stay in the processor's
/// cache.
using SiteIndex = std::uint16_t;

inline constexpr std::size_t max_retailers = 50'000;
inline constexpr std::size_t max_depots = 5'000;
inline constexpr std::size_t max_products = 50;
inline constexpr std::size_t max_matrix_sites = 4'000;

/// The rule of feasibility. It forgives rounding, so that 0.1 + 0.2 fits a limit of 0.3.
constexpr double checked_limit(double limit) {
  return limit * (1 + 1e-12);
}

/// A sum within this passes the check, even if the check adds the same numbers in another order.
/// The heuristics keep to it.
constexpr double working_limit(double limit) {
  return limit * (1 + 5e-13);
}

/// A sum above this fails the check, in whatever order up to `max_retailers` numbers are added. A
/// proof may rule out only such sums, and must leave the others to the check itself.
constexpr double outer_limit(double limit) {
  return limit * (1 + 2e-11);
}

/// One of the three functions above.
using LimitRule = double (*)(double);

}  // namespace clrip
