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

  /// Calls `use` with a function like the one above that has already chosen, for inner loops.
  template <class Use>
  auto with_lookup(Use&& use) const {
    if (matrix_.empty()) {
      return use([metric = metric_, points = points_.data()](std::size_t from, std::size_t to) {
        return distance(metric, points[from], points[to]);
      });
    }
    return use([matrix = matrix_.data(), nodes = points_.size()](std::size_t from, std::size_t to) {
      return matrix[from * nodes + to];
    });
  }

  [[nodiscard]] std::size_t depot_node(std::size_t depot) const { return retailers_ + depot; }

  /// The distance from one node to each of many.
  void to_each(std::size_t from, std::span<const std::size_t> nodes, std::span<double> out) const;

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
