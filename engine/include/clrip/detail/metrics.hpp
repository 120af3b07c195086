#pragma once

#include <array>
#include <cmath>

#include "clrip/instance.hpp"

namespace clrip {

/// For the Euclidean metrics.
inline double plane_distance(Metric metric, Point from, Point to) {
  const double dx = from.x - to.x;
  const double dy = from.y - to.y;
  const double squared = dx * dx + dy * dy;
  if (metric == Metric::euclidean) return std::sqrt(squared);
  if (metric == Metric::euclidean_round) return std::floor(std::sqrt(squared) + 0.5);
  // Scaling under the root keeps whole results exact, so that they are not rounded up.
  return std::ceil(std::sqrt((metric == Metric::euclidean_x100_ceil ? 1e4 : 1) * squared));
}

/// A place on the Earth, as a unit vector from its centre.
using Direction = std::array<double, 3>;

/// Takes degrees, with the longitude in x and the latitude in y.
Direction direction_of(Point longitude_and_latitude);
/// The distance over the Earth's surface. It is marked pure so that a loop which might call it can
/// still keep its values in registers.
[[gnu::pure]] double great_circle_km(const Direction& from, const Direction& to);

}  // namespace clrip
