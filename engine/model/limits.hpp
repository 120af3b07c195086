#pragma once

#include <cstddef>
#include <cstdint>

namespace clrip {

/// A retailer's or a depot's position, small so that genomes stay in the cache.
using SiteIndex = std::uint16_t;

inline constexpr std::size_t max_retailers = 50'000;
inline constexpr std::size_t max_depots = 5'000;
inline constexpr std::size_t max_matrix_sites = 4'000;

/// The feasibility check forgives rounding, so that 0.1 + 0.2 fits a limit of 0.3.
constexpr double checked_limit(double limit) {
  return limit * (1 + 1e-12);
}

/// Algorithms forgive half as much, so that the order of a sum cannot fail their solutions.
constexpr double working_limit(double limit) {
  return limit * (1 + 5e-13);
}

}  // namespace clrip
