#include "engine/model/distances.hpp"

#include <numeric>

#include "engine/support/simd.hpp"

namespace clrip {
namespace {

/// Past this a matrix leaves the processor's cache, and a square root is quicker than a look-up.
constexpr std::size_t max_matrix_nodes = 400;

}  // namespace

Distances::Distances(const Instance& instance)
    : metric_(instance.model.metric), retailers_(instance.retailers.size()) {
  for (const Retailer& retailer : instance.retailers) points_.push_back(retailer.at);
  for (const Depot& depot : instance.depots) points_.push_back(depot.at);
  if (points_.size() > max_matrix_nodes) return;
  std::vector<std::size_t> nodes(points_.size());
  std::iota(nodes.begin(), nodes.end(), 0U);
  std::vector<double> matrix(nodes.size() * nodes.size());
  for (const std::size_t from : nodes)
    to_each(from, nodes, {&matrix[from * nodes.size()], nodes.size()});
  matrix_ = std::move(matrix);
}

void Distances::to_each(std::size_t from, std::span<const std::size_t> nodes,
                        std::span<double> out) const {
  if (!matrix_.empty() || metric_ != Metric::euclidean) {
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

double Distances::path(std::span<const std::size_t> stops) const {
  double length = 0;
  for (std::size_t i = 1; i < stops.size(); ++i) length += (*this)(stops[i - 1], stops[i]);
  return length;
}

}  // namespace clrip
