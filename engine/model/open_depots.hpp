#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/instance.hpp"

namespace clrip {

/// Tracks which depots are open, and how much of the budget (2) they use. It starts with none, and
/// the instance must outlive it.
class OpenDepots {
 public:
  explicit OpenDepots(const Instance& instance)
      : depots_(instance.depots),
        budget_(working_limit(instance.model.budget)),
        is_open_(instance.depots.size()) {}

  void clear() {
    std::ranges::fill(is_open_, 0);
    spent_ = 0;
  }

  [[nodiscard]] bool is_open(std::size_t depot) const { return is_open_[depot] != 0; }

  /// What using the depot would add to the opening costs.
  [[nodiscard]] double extra_cost(std::size_t depot) const {
    return is_open(depot) ? 0 : depots_[depot].opening_cost;
  }

  /// Whether the depot is already open or still affordable.
  [[nodiscard]] bool admits(std::size_t depot) const {
    return is_open(depot) || spent_ + depots_[depot].opening_cost <= budget_;
  }

  /// Does not check the budget, so ask `admits` first. Opening a depot twice costs nothing more.
  void open(std::size_t depot) {
    spent_ += extra_cost(depot);
    is_open_[depot] = 1;
  }

 private:
  const std::vector<Depot>& depots_;
  double budget_;
  std::vector<std::uint8_t> is_open_;
  double spent_ = 0;
};

}  // namespace clrip
