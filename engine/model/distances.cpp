#include "engine/model/distances.hpp"

namespace clrip {
namespace {

/// Past this a matrix leaves the processor's cache, and a square root is quicker than a look-up.
constexpr std::size_t max_matrix_nodes = 1200;

}  // namespace

Distances::Distances(const Instance& instance)
    : metric_(instance.model.metric), retailers_(instance.retailers.size()) {
  for (const Retailer& retailer : instance.retailers) points_.push_back(retailer.at);
  for (const Depot& depot : instance.depots) points_.push_back(depot.at);
  if (points_.size() > max_matrix_nodes) return;
  matrix_.reserve(points_.size() * points_.size());
  for (const Point from : points_) {
    for (const Point to : points_) matrix_.push_back(distance(metric_, from, to));
  }
}

double Distances::path(std::span<const std::size_t> stops) const {
  double length = 0;
  for (std::size_t i = 1; i < stops.size(); ++i) length += (*this)(stops[i - 1], stops[i]);
  return length;
}

}  // namespace clrip
