#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/files/documents/node.hpp"

namespace clrip {

/// Gathers the distances between an instance's nodes in any order, and checks that none is missing.
/// The instance must have its sites, and outlive the builder.
class MatrixBuilder {
 public:
  static constexpr std::size_t no_site = ~std::size_t{0};

  MatrixBuilder(const Instance& instance, Location source);

  /// Whether a route could need this distance. It cannot from a site to itself, or between two
  /// depots. Sites that the instance lacks are skipped too, so one matrix serves any part of a
  /// network.
  [[nodiscard]] bool is_used(std::size_t from, std::size_t to) const {
    return from != to && std::max(from, to) != no_site &&
           std::min(from, to) < instance_.retailers.size();
  }

  /// Says that a depot is the same place as a retailer. `finish` then gives it that retailer's
  /// distances, and none may be set for the depot itself.
  void make_twins(std::size_t depot_node, std::size_t retailer) { twins_[depot_node] = retailer; }

  /// Records the distance of a pair that `is_used`; `none` or `inf` is no road. Throws InputError
  /// if the cell is no valid distance, or the pair already has a different one.
  void set(std::size_t from, std::size_t to, const Node& cell);

  /// Returns the matrix in the layout of Instance::distances. If no pair was given in both
  /// directions, each distance serves for the way back too. Otherwise a gap may be a lost value, so
  /// it is not filled. Throws InputError for any gap that remains.
  std::vector<double> finish() &&;

 private:
  double& at(std::size_t from, std::size_t to) { return cells_[from * size_ + to]; }
  void for_each_pair(auto use) const;
  [[noreturn]] void refuse_gap(std::size_t from, std::size_t to);
  [[nodiscard]] std::string name(std::size_t from, std::size_t to) const;

  const Instance& instance_;
  Location source_;
  std::size_t size_;
  std::vector<double> cells_;
  std::vector<std::size_t> twins_;  ///< For each node, or `no_site`.
};

}  // namespace clrip
