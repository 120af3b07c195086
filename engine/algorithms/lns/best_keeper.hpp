#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "clrip/solution.hpp"

namespace clrip::lns {

/// Follows the best solution of a cooling by copying only the routes changed since the last one.
class BestKeeper {
 public:
  /// The tours that have changed since the last `update`.
  void note_changed(std::span<const std::uint32_t> tours) {
    for (const std::uint32_t index : tours) {
      if (index >= routes_.size()) {
        routes_.resize(index + 1);
        is_stale_.resize(index + 1);
      }
      if (std::exchange(is_stale_[index], 1) == 0) stale_.push_back(index);
    }
  }

  /// Makes the present tours the best solution.
  void update(const auto& tours) {
    for (const std::uint32_t index : stale_) {
      tours[index].copy_to(routes_[index]);
      is_stale_[index] = 0;
    }
    stale_.clear();
  }

  /// Gives the best solution away, after which this must not be used.
  Solution take() {
    std::erase_if(routes_, [](const Route& route) { return route.retailers.empty(); });
    return {std::move(routes_)};
  }

 private:
  std::vector<Route> routes_;
  std::vector<std::uint8_t> is_stale_;
  std::vector<std::uint32_t> stale_;
};

}  // namespace clrip::lns
