#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "clrip/detail/metrics.hpp"

namespace clrip {

class Stop;

/// The distances that searches use, between nodes: the retailers from 0, then the depots. They come
/// from the user's matrix if there is one. Otherwise a small instance gets a matrix computed once,
/// and a large one computes each distance when asked.
///
/// With a user's matrix, do not assume that the way back is as long as the way there, or that the
/// direct way is the shortest. The object does not refer to the instance, and copies share the
/// matrix.
class Distances {
 public:
  explicit Distances(const Instance& instance);

  [[nodiscard]] double operator()(std::size_t from, std::size_t to) const {
    if (matrix_ != nullptr) return matrix_[from * points_.size() + to];
    if (metric_ == Metric::great_circle) return great_circle_km(directions_[from], directions_[to]);
    return plane_distance(metric_, points_[from], points_[to]);
  }

  /// Calls `use(between)`, where `between(from, to)` gives the same as `operator()`. The choice
  /// between matrix and formula is made once here, so an inner loop need not repeat it.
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

  /// Like `with_lookup`, but the function returns a pair: the way there and the way back. Only a
  /// symmetric matrix gets a specialised function, which keeps the callers small enough to inline.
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
  /// On a plane. Latitudes and longitudes are projected round the centre of the network.
  [[nodiscard]] Point position(std::size_t node) const { return points_[node]; }
  [[nodiscard]] std::size_t depot_node(std::size_t depot) const { return retailers_ + depot; }

  /// Sets `out[i]` to the distance from `from` to `nodes[i]`. `out` must be at least that long.
  void to_each(std::size_t from, std::span<const std::size_t> nodes, std::span<double> out) const;
  /// Sets `out[i]` to the distance from `nodes[i]` to `to`.
  void from_each(std::span<const std::size_t> nodes, std::size_t to, std::span<double> out) const;

  /// The length of the open path through `stops`.
  [[nodiscard]] double path(std::span<const std::size_t> stops) const;

  /// The way from the depot to the first stop, plus the way back from the last. Needs a stop.
  [[nodiscard]] double depot_legs(std::size_t depot, std::span<const std::size_t> stops) const {
    return (*this)(depot_node(depot), stops.front()) + (*this)(stops.back(), depot_node(depot));
  }

  /// The shortest ways between nodes when detours through retailers are allowed, for lower bounds.
  /// Only a user's matrix can have such shortcuts; otherwise this is a copy. If it is stopped, it
  /// returns all zeros, which are still valid lower bounds.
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
