#pragma once

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "clrip/random.hpp"
#include "clrip/solution.hpp"

namespace clrip {

/// A route as a column of a set-partitioning problem.
struct Column {
  Route route;
  double cost = 0;
};

/// A hash of a route's depot and retailers, in any order. It is for pools in which a collision only
/// loses a route.
inline std::uint64_t key_of(const Route& route) {
  std::uint64_t key = route.depot;
  for (const std::size_t stop : route.retailers) key += scrambled(stop + 1);
  return key;
}

/// Keeps the cheapest visiting order of each set of retailers at each depot.
class ColumnSet {
 public:
  /// Returns whether the column is new, or cheaper than the one it replaces.
  bool offer(const Column& column) {
    Key key{column.route.depot, column.route.retailers};
    std::ranges::sort(key.second);
    const auto [known, is_new] = positions_.try_emplace(std::move(key), columns_.size());
    if (is_new) {
      columns_.push_back(column);
      return true;
    }
    Column& old = columns_[known->second];
    if (column.cost >= old.cost - 1e-13 * std::abs(old.cost)) return false;
    old = column;
    return true;
  }

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }

 private:
  using Key = std::pair<std::size_t, std::vector<std::size_t>>;

  std::map<Key, std::size_t> positions_;
  std::vector<Column> columns_;
};

}  // namespace clrip
