#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "engine/model/geometry.hpp"

namespace clrip {

class Stop;

/// The way from one node to another, which a user's matrix may make longer than the way back, or
/// than a way round. Small instances get a matrix too.
class Distances {
 public:
  explicit Distances(const Instance& instance);

  [[nodiscard]] double operator()(std::size_t from, std::size_t to) const {
    if (matrix_ != nullptr) return matrix_[from * points_.size() + to];
    if (metric_ == Metric::great_circle) return great_circle_km(directions_[from], directions_[to]);
    return plane_distance(metric_, points_[from], points_[to]);
  }

  /// Calls `use` with a function like the one above that has already chosen, for inner loops.
  template <class Use>
  auto with_lookup(Use&& use) const {
    if (matrix_ != nullptr) {
      return use([matrix = matrix_, nodes = points_.size()](std::size_t from, std::size_t to) {
        return matrix[from * nodes + to];
      });
    }
    if (metric_ == Metric::great_circle) {
      return use([directions = directions_.data()](std::size_t from, std::size_t to) {
        return great_circle_km(directions[from], directions[to]);
      });
    }
    return use([metric = metric_, points = points_.data()](std::size_t from, std::size_t to) {
      return plane_distance(metric, points[from], points[to]);
    });
  }

  /// The same with a function that gives the way there and the way back. Only the usual case has a
  /// form of its own, which keeps the callers small enough to inline.
  template <class Use>
  void with_both_ways(Use&& use) const {
    if (matrix_ != nullptr && is_symmetric_) {
      use([matrix = matrix_, nodes = points_.size()](std::size_t from, std::size_t to) {
        return std::pair(matrix[from * nodes + to], matrix[from * nodes + to]);
      });
    } else {
      use([this](std::size_t from, std::size_t to) {
        const double there = (*this)(from, to);
        return std::pair(there, is_symmetric_ ? there : matrix_[to * points_.size() + from]);
      });
    }
  }

  [[nodiscard]] bool is_symmetric() const { return is_symmetric_; }
  /// On a plane; see plane_positions.
  [[nodiscard]] Point position(std::size_t node) const { return points_[node]; }
  [[nodiscard]] std::size_t depot_node(std::size_t depot) const { return retailers_ + depot; }

  /// The distance from one node to each of many.
  void to_each(std::size_t from, std::span<const std::size_t> nodes, std::span<double> out) const;
  /// The same from each of many to one.
  void from_each(std::span<const std::size_t> nodes, std::size_t to, std::span<double> out) const;

  /// The length of the open path through `stops`.
  [[nodiscard]] double path(std::span<const std::size_t> stops) const;

  /// The two legs that join a path to a depot.
  [[nodiscard]] double depot_legs(std::size_t depot, std::span<const std::size_t> stops) const {
    return (*this)(depot_node(depot), stops.front()) + (*this)(stops.back(), depot_node(depot));
  }

  /// Distances that no way through further retailers undercuts, so they obey the triangle
  /// inequality. If stopped it gives zeros, of which that holds too.
  [[nodiscard]] Distances shortest_ways(const Stop& stop) const;

 private:
  void use_matrix(std::shared_ptr<const std::vector<double>> matrix);

  Metric metric_;
  std::size_t retailers_;
  std::vector<Point> points_;
  std::vector<Direction> directions_;
  std::shared_ptr<const std::vector<double>> matrix_owner_;
  const double* matrix_ = nullptr;
  bool is_given_;
  bool is_symmetric_ = true;
};

}  // namespace clrip
