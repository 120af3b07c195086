#pragma once

#include <cstddef>
#include <vector>

#include "clrip/detail/metrics.hpp"

// Nodes number an instance's sites: the retailers from 0, then the depots.

namespace clrip {

inline bool is_rounded(Metric metric) {
  return metric != Metric::euclidean && metric != Metric::great_circle;
}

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
