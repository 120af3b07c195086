#pragma once

#include <array>
#include <functional>
#include <optional>

#include "clrip/stop.hpp"
#include "engine/algorithms/exact/walk_memory.hpp"

namespace clrip::exact {

/// The cost of the best *walk* home from each place, with each load and each memory. A walk is like
/// a route, but its load counts in whole units and it may come back to a place that it has
/// forgotten. So dynamic programming finds the best ones, from full loads to empty ones.
///
/// An entry has several lanes. Each has prices of its own, and so a best walk of its own.
template <std::size_t Lanes>
class WalkTable {
 public:
  /// Single precision halves the work.
  struct alignas(Lanes * sizeof(float)) Entry {
    std::array<float, Lanes> lanes;
  };

  static constexpr float never = std::numeric_limits<float>::infinity();
  /// A float holds up to 3e38. The prices and amounts must stay below this.
  static constexpr double largest = 1e30;
  /// Each thread has a table, so none should take more memory than this.
  static constexpr double most_bytes = 1.2e8;
  static constexpr std::size_t bytes_a_step = 12;

  /// What a walk pays, beside going home.
  struct Prices {
    Entry per_length{};
    std::vector<Entry> visits = {};       ///< For each place, less its prize.
    std::vector<std::size_t> units = {};  ///< What each adds to the load; at least 1.
  };

  /// What going home costs with this load from this place. Nothing where no walk has that load
  /// there.
  using GoingHome = std::function<std::optional<Entry>(std::size_t units, std::size_t place)>;

  /// The share by which to lower costs and raise prizes, so that rounding makes no walk too dear.
  /// A stop takes at most eight operations, and each rounds by at most 2^-24 of all the terms.
  static double rounding(std::size_t most_stops) {
    return 8 * static_cast<double>(most_stops + 2) * 0x1p-23;
  }

  /// Starts afresh, with no steps. A walk remembers these neighbours of each place, which are at
  /// most `most_neighbours`.
  void lay_out(std::vector<std::vector<std::size_t>> neighbours, std::size_t most_neighbours);

  /// Allows a step. It earns `gain` in every lane.
  void add_step(std::size_t from, std::size_t to, float length, float gain = 0);

  /// Fills the entries for loads up to `top`. Returns false if it was stopped.
  bool fill(Prices prices, std::size_t top, const GoingHome& going_home, const Stop& stop);

  /// For a walk that has visited this place, and has this load with it.
  [[nodiscard]] const Entry& at(std::size_t units, std::size_t place, std::size_t mask) const {
    return mask == 0 ? unremembered_[units * exits_.size() + place]
                     : entries_[index_of(units, place) + mask];
  }

  /// The places of this lane's best walk from there, which must end with the top load.
  [[nodiscard]] std::vector<std::size_t> trace(std::size_t units, std::size_t place,
                                               std::size_t lane) const;

  [[nodiscard]] const Prices& prices() const { return prices_; }
  [[nodiscard]] const WalkMemory& memory() const { return memory_; }
  WalkMemory& memory() { return memory_; }

 private:
  struct Arc {
    std::uint32_t to = 0;
    float length = 0;
    float gain = 0;
  };

  /// The steps from one place. Only the near ones depend on the walk's memory.
  struct Exits {
    std::vector<Arc> far;
    std::vector<Arc> near;
    std::vector<std::uint8_t> masks_after;  ///< For each near step, and each mask before it.
    /// With one lane and many far steps, the cost of one to each place. Vectors can then scan it.
    std::vector<float> far_costs;
  };

  void spread_far_steps();
  void fill_entries(std::size_t units, std::size_t place, const Entry& going_home);

  [[nodiscard]] std::size_t index_of(std::size_t units, std::size_t place) const {
    return (units * exits_.size() + place) * masks_;
  }

  Prices prices_;
  std::size_t top_ = 0;
  std::size_t masks_ = 1;
  WalkMemory memory_;
  std::vector<Exits> exits_;
  std::vector<Entry> arrivals_;  ///< In the layer being filled: a visit, and the best walk on.
  std::vector<Entry> entries_;   ///< By load, then place, then mask.
  /// A copy of the entries of mask 0. Most look-ups are for those, and the copy fits in the cache.
  std::vector<Entry> unremembered_;
};

}  // namespace clrip::exact
