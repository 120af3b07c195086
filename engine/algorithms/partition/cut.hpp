#pragma once

#include <algorithm>
#include <vector>

#include "clrip/solution.hpp"

namespace clrip {

/// A rule that every solution obeys, but that a choice of fractions of routes may break.
struct Cut {
  enum class Kind {
    capacity,    ///< Routes enter the set `limit` times or more, since fewer cannot carry it.
    subset_row,  ///< Of three members, at most one route visits two or more.
  };

  Kind kind = Kind::capacity;
  std::vector<std::size_t> members;  ///< Retailers, ascending.
  double limit = 1;
  /// The routes of these depots do not count. A capacity cut's limit is then for the demand that
  /// these depots cannot hold. Ascending.
  std::vector<std::size_t> excused = {};

  auto operator<=>(const Cut&) const = default;

  /// Whether the limit is a minimum.
  [[nodiscard]] bool is_from_below() const { return kind == Kind::capacity; }

  [[nodiscard]] bool has(std::size_t retailer) const {
    return std::ranges::binary_search(members, retailer);
  }

  [[nodiscard]] bool excuses(std::size_t depot) const {
    return std::ranges::binary_search(excused, depot);
  }

  /// How many times the route counts towards the limit.
  [[nodiscard]] int count(const Route& route) const {
    if (excuses(route.depot)) return 0;
    int visits = 0;
    int entries = 0;
    bool was_inside = false;
    for (const std::size_t stop : route.retailers) {
      const bool is_inside = has(stop);
      visits += is_inside ? 1 : 0;
      entries += is_inside && !was_inside ? 1 : 0;
      was_inside = is_inside;
    }
    return kind == Kind::capacity ? entries : visits / 2;
  }
};

}  // namespace clrip
