#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip {

inline double distance(Metric metric, Point from, Point to) {
  const double dx = from.x - to.x;
  const double dy = from.y - to.y;
  const double squared = dx * dx + dy * dy;
  // Scaling under the root keeps whole results exact, so that they are not rounded up.
  return metric == Metric::euclidean ? std::sqrt(squared) : std::ceil(std::sqrt(1e4 * squared));
}

/// Distances between nodes: the retailers from 0, then the depots. Small instances get a matrix.
class Distances {
 public:
  explicit Distances(const Instance& instance);

  [[nodiscard]] double operator()(std::size_t from, std::size_t to) const {
    if (matrix_.empty()) return distance(metric_, points_[from], points_[to]);
    return matrix_[from * points_.size() + to];
  }

  [[nodiscard]] std::size_t depot_node(std::size_t depot) const { return retailers_ + depot; }

  /// The length of the open path through `stops`.
  [[nodiscard]] double path(std::span<const std::size_t> stops) const;

  /// The two legs that join a path to a depot.
  [[nodiscard]] double depot_legs(std::size_t depot, std::span<const std::size_t> stops) const {
    return (*this)(depot_node(depot), stops.front()) + (*this)(stops.back(), depot_node(depot));
  }

 private:
  Metric metric_;
  std::size_t retailers_;
  std::vector<Point> points_;
  std::vector<double> matrix_;
};

}  // namespace clrip
