#pragma once

#include <algorithm>
#include <optional>

#include "clrip/distances.hpp"
#include "clrip/stop.hpp"
#include "engine/algorithms/exact/candidate.hpp"
#include "engine/algorithms/exact/duals.hpp"
#include "engine/algorithms/exact/walk_table.hpp"
#include "engine/model/cost_floor.hpp"
#include "engine/model/linear_floors.hpp"

namespace clrip::exact {

/// Bounds the completions of a path by the best walk from its last stop to the depot.
///
/// An entry has one lane for each of the LinearFloors. A finer table has more loads and a longer
/// memory: its bounds are tighter, and it takes longer to fill.
template <std::size_t Lanes>
class CompletionTable {
 public:
  /// The fineness goes from 0 up to this.
  static constexpr std::size_t finest = 3;

  /// All must outlive it. Under the inventory objective, `ways` must obey the triangle inequality.
  CompletionTable(const Model& model, const CostFloor& floor, const Distances& ways)
      : model_(model), floor_(floor), ways_(ways) {}

  /// About how many entries `fill` would read; `unlimited` if the table would be too large.
  [[nodiscard]] double work_for(std::span<const Candidate> candidates, std::size_t fineness) const;

  /// The work must be limited. Returns false if it was stopped or the numbers are too large for it,
  /// and the table is then of no use.
  bool fill(std::span<const Candidate> candidates, const Duals& duals, std::size_t fineness,
            const Stop& stop);

  /// For telling it where the path has been.
  WalkMemory& memory() { return walks_.memory(); }

  /// Suppose that the path goes on to this candidate, and then has this length and demand. Returns
  /// a lower bound on the floor of any completion, less the prizes of the stops after that one.
  /// `rate` must be at most the rate of any completion.
  [[nodiscard]] double bound(std::size_t place, double length, double demand, double rate) const {
    const std::size_t units = std::min(grid_.units_in(demand), grid_.top);
    const Entry& entry = walks_.at(units, place, walks_.memory().mask_at(place));
    Entry sums = cost_of(length, demand, rate * (demand - unit_demand(units)));
#pragma omp simd
    for (std::size_t lane = 0; lane < Lanes; ++lane) sums.lanes[lane] += entry.lanes[lane];
    const float least = least_of(sums.lanes);
    // A sum that overflowed is only known to be above the largest float.
    return std::min(least, std::numeric_limits<float>::max() / 2) * money_unit_;
  }

 private:
  using Walks = WalkTable<Lanes>;
  using Entry = typename Walks::Entry;

  [[nodiscard]] std::optional<LoadGrid> grid_for(std::span<const Candidate> candidates,
                                                 std::size_t fineness) const;
  [[nodiscard]] bool is_worth(double length, const Candidate& candidate) const;
  typename Walks::Prices set_prices(std::span<const Candidate> candidates,
                                    const LinearFloors& floors);
  [[nodiscard]] bool fits_floats(std::span<const Candidate> candidates, const LinearFloors& floors,
                                 const Duals& duals) const;
  void set_neighbours(std::span<const Candidate> candidates, std::size_t count);
  void set_exits(std::span<const Candidate> candidates, const Duals& duals);

  /// By halves, which compilers turn into vector instructions.
  template <std::size_t Count>
  static float least_of(const std::array<float, Count>& values) {
    if constexpr (Count == 1) {
      return values[0];
    } else {
      std::array<float, Count / 2> half;
#pragma omp simd
      for (std::size_t i = 0; i < Count / 2; ++i)
        half[i] = values[i] < values[i + Count / 2] ? values[i] : values[i + Count / 2];
      return least_of(half);
    }
  }

  /// A cost as the entries hold it.
  [[nodiscard]] float lowered(double cost) const {
    return static_cast<float>(cost * ((1 - rounding_) / money_unit_));
  }

  [[nodiscard]] double unit_demand(std::size_t units) const {
    return static_cast<double>(units) * grid_.unit;
  }

  [[nodiscard]] Entry cost_of(double length, double demand, double remainders) const {
    const std::array<float, 3> amounts = {static_cast<float>(length), static_cast<float>(demand),
                                          static_cast<float>(remainders)};
    Entry cost;
#pragma omp simd
    for (std::size_t lane = 0; lane < Lanes; ++lane) {
      cost.lanes[lane] = per_length_.lanes[lane] * amounts[0] +
                         per_demand_.lanes[lane] * amounts[1] +
                         per_remainder_.lanes[lane] * amounts[2];
    }
    return cost;
  }

  const Model& model_;
  const CostFloor& floor_;
  const Distances& ways_;
  LoadGrid grid_;
  double money_unit_ = 1;  ///< Entries count in this, so that they stay in the range of a float.
  double rounding_ = 0;    ///< The share by which costs are lowered and prizes raised.
  Entry per_length_{};
  Entry per_demand_{};
  Entry per_remainder_{};
  Walks walks_;
};

}  // namespace clrip::exact
