#include "clrip/distances.hpp"

#include <algorithm>
#include <numeric>

#include "clrip/stop.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/simd.hpp"

namespace clrip {
namespace {

/// Past this a matrix leaves the processor's cache, and a square root is quicker than a look-up.
constexpr std::size_t max_matrix_nodes = 400;
/// Rounding makes the formula slower, so a matrix pays for longer.
constexpr std::size_t max_rounded_matrix_nodes = 1100;

}  // namespace

Distances::Distances(const Instance& instance)
    : metric_(instance.model.metric),
      retailers_(instance.retailers.size()),
      points_(plane_positions(instance)),
      is_given_(instance.distances != nullptr) {
  const std::size_t count = points_.size();
  if (is_given_) {
    use_matrix(instance.distances);
    for (std::size_t from = 0; from < count && is_symmetric_; ++from) {
      for (std::size_t to = 0; to < from; ++to)
        is_symmetric_ &= (*this)(from, to) == (*this)(to, from);
    }
    return;
  }
  for (std::size_t node = 0; metric_ == Metric::great_circle && node < count; ++node) {
    directions_.push_back(direction_of(position_of(instance, node)));
  }
  if (count > (is_rounded(metric_) ? max_rounded_matrix_nodes : max_matrix_nodes)) return;
  std::vector<std::size_t> nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0U);
  auto matrix = std::make_shared<std::vector<double>>(count * count);
  for (const std::size_t from : nodes) to_each(from, nodes, {&(*matrix)[from * count], count});
  use_matrix(std::move(matrix));
}

void Distances::use_matrix(std::shared_ptr<const std::vector<double>> matrix) {
  matrix_owner_ = std::move(matrix);
  matrix_ = matrix_owner_->data();
}

void Distances::to_each(std::size_t from, std::span<const std::size_t> nodes,
                        std::span<double> out) const {
  if (matrix_ != nullptr || metric_ != Metric::euclidean) {
    for (std::size_t i = 0; i < nodes.size(); ++i) out[i] = (*this)(from, nodes[i]);
    return;
  }
  vectorised([=, x = points_[from].x, y = points_[from].y, points = points_.data()] {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const Point to = points[nodes[i]];
      out[i] = (x - to.x) * (x - to.x) + (y - to.y) * (y - to.y);
    }
#pragma omp simd
    for (std::size_t i = 0; i < nodes.size(); ++i) out[i] = std::sqrt(out[i]);
  });
}

void Distances::from_each(std::span<const std::size_t> nodes, std::size_t to,
                          std::span<double> out) const {
  if (is_symmetric_) return to_each(to, nodes, out);
  for (std::size_t i = 0; i < nodes.size(); ++i) out[i] = (*this)(nodes[i], to);
}

/// Floyd and Warshall's method.
Distances Distances::shortest_ways(const Stop& stop) const {
  Distances shortest = *this;
  if (!is_given_) return shortest;
  const std::size_t count = points_.size();
  auto ways = std::make_shared<std::vector<double>>(*matrix_owner_);
  for (std::size_t via = 0; via < retailers_; ++via) {
    if (stop.reached()) {
      std::ranges::fill(*ways, 0);
      break;
    }
    vectorised([=, all = ways->data()] {
      const double* onward = all + via * count;
      for (double* row = all; row != all + count * count; row += count) {
        const double to_via = row[via];
#pragma omp simd
        for (std::size_t to = 0; to < count; ++to) {
          const double direct = row[to];
          const double round = to_via + onward[to];
          row[to] = round < direct ? round : direct;
        }
      }
    });
  }
  shortest.use_matrix(std::move(ways));
  return shortest;
}

double Distances::path(std::span<const std::size_t> stops) const {
  double length = 0;
  for (std::size_t i = 1; i < stops.size(); ++i) length += (*this)(stops[i - 1], stops[i]);
  return length;
}

}  // namespace clrip
