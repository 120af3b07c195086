#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "clrip/instance.hpp"

// Nodes number an instance's sites: the retailers from 0, then the depots.

namespace clrip {

inline bool is_rounded(Metric metric) {
  return metric != Metric::euclidean && metric != Metric::great_circle;
}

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

inline std::size_t node_count(const Instance& instance) {
  return instance.retailers.size() + instance.depots.size();
}

Point position_of(const Instance& instance, std::size_t node);
const std::string& id_of(const Instance& instance, std::size_t node);

/// The nodes in the order of files: the depots, then the retailers.
std::vector<std::size_t> nodes_in_file_order(const Instance& instance);

/// Each node's place on a plane, for centroids and maps. Latitudes and longitudes are projected
/// round the network's centre, so that neither a pole nor the date line tears it apart.
std::vector<Point> plane_positions(const Instance& instance);

/// The distance between two nodes for the reference evaluator: the user's matrix if there is one,
/// and otherwise the metric's textbook formula.
double reference_distance(const Instance& instance, std::size_t from, std::size_t to);

}  // namespace clrip
