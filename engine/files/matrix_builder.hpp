#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/files/node.hpp"

namespace clrip {

/// Gathers the distances between an instance's nodes in any order, and checks that they are whole.
class MatrixBuilder {
 public:
  static constexpr std::size_t no_site = ~std::size_t{0};

  MatrixBuilder(const Instance& instance, Location source);

  /// Sites that the instance lacks are skipped, so that one matrix serves any part of a network.
  [[nodiscard]] bool is_used(std::size_t from, std::size_t to) const {
    return from != to && std::max(from, to) != no_site &&
           std::min(from, to) < instance_.retailers.size();
  }

  void set(std::size_t from, std::size_t to, const Node& cell);

  /// A gap is mirrored only where no pair has both directions: elsewhere it may be a lost value.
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
};

}  // namespace clrip
