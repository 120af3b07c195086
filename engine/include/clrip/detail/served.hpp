#pragma once

#include <array>
#include <cstddef>

namespace clrip {

inline constexpr std::size_t max_terms = 16;
/// In all formulas together. Sums that are written alike count once.
inline constexpr std::size_t max_sums = 8;

/// What the formulas know of the retailers that a route or a depot serves.
struct Served {
  double demand = 0;
  std::size_t retailers = 0;
  std::array<double, max_sums> sums = {};

  Served operator+(const Served& other) const {
    Served both{demand + other.demand, retailers + other.retailers};
    for (std::size_t i = 0; i < max_sums; ++i) both.sums[i] = sums[i] + other.sums[i];
    return both;
  }
};

/// Of one route or depot, in the order of the model's terms.
using Amounts = std::array<double, max_terms>;

}  // namespace clrip
