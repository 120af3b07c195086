#pragma once

// How a solution relates to the plan that its search began with.

#include <optional>
#include <vector>

#include "clrip/solution.hpp"
#include "engine/model/side_rows.hpp"

namespace clrip {

/// The depot that each retailer has in a start, and how many may have another.
class Origins {
 public:
  /// The origin of a retailer that the start does not serve, and of one whose depot the instance
  /// lacks.
  static constexpr std::size_t none = any_number;
  static constexpr std::size_t gone = any_number - 1;

  Origins(const Instance& instance, const Start& start, std::size_t most_moved = any_number);

  [[nodiscard]] std::size_t of(std::size_t retailer) const { return depots_[retailer]; }
  [[nodiscard]] std::size_t most_moved() const { return most_moved_; }
  [[nodiscard]] bool is_limited() const { return most_moved_ < depots_.size(); }

  /// Whether the retailer has changed its depot, if this one serves it.
  [[nodiscard]] bool is_moved(std::size_t retailer, std::size_t depot) const {
    return depots_[retailer] != depot && depots_[retailer] != none;
  }

  [[nodiscard]] std::size_t moved_on(const Route& route) const;
  [[nodiscard]] std::size_t moved_in(const Solution& solution) const;

  /// How many retailers must move, if only these depots are open.
  [[nodiscard]] std::size_t displaced_by(std::span<const std::size_t> open) const;

  /// How many retailers the depot has in the start.
  [[nodiscard]] std::size_t retailers_at(std::size_t depot) const { return retailers_at_[depot]; }

 private:
  std::vector<std::size_t> depots_;
  std::vector<std::size_t> retailers_at_;
  std::size_t served_ = 0;
  std::size_t most_moved_;
};

/// What the start costs with the vehicles that it names, or nothing if it is not feasible so.
std::optional<double> cost_in_use(const Instance& instance, const Start& start);

/// For each route of the solution, the route of the start that has the same depot and the same
/// stops in order, if any. One that is only reversed counts where that makes it no longer or
/// shorter.
std::vector<std::optional<std::size_t>> former_routes(const Instance& instance, const Start& start,
                                                      const Solution& solution);

}  // namespace clrip
