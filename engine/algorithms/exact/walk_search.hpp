#pragma once

#include <memory>

#include "clrip/distances.hpp"
#include "clrip/stop.hpp"
#include "engine/algorithms/exact/walk_floor.hpp"

namespace clrip::exact {

/// What the walks from one depot that start with one retailer gain at best.
struct WalkFinding {
  std::size_t first = 0;
  double reduced = 0;   ///< The least reduced cost, which is below 0.
  double per_load = 0;  ///< The least over a walk's share of all retailers' units.
  /// A walk that is about as good as that, with its floor. It may be empty.
  std::vector<std::size_t> walk = {};
  double cost = 0;
};

/// One depot and one type of vehicle, at the master's present prizes.
struct WalkQuestion {
  std::size_t depot = 0;
  std::span<const double> prizes;
  double toll = 0;
  /// If set, a walk takes only a few likely steps. That finds good walks, but proves nothing.
  bool is_quick = false;
};

/// Which retailers lie near each other.
struct NearRetailers {
  /// Of each retailer, the nearest first. A walk remembers the first few.
  std::vector<std::vector<std::size_t>> nearest;
  std::vector<std::vector<std::size_t>> steps;  ///< Those that a quick search may go on to.
};

/// Finds the walks of least reduced cost. Unlike the search for routes, it always ends, in a time
/// that does not depend on the prizes.
class WalkSearch {
 public:
  virtual ~WalkSearch() = default;

  /// Returns nothing if it was stopped, or if its table would be too large.
  virtual std::optional<std::vector<WalkFinding>> search(const WalkQuestion& question,
                                                         const Stop& stop) = 0;
};

/// A walk remembers so many `neighbours` of each retailer. Under the inventory objective, `ways`
/// must obey the triangle inequality. All the arguments must outlive the search.
std::unique_ptr<WalkSearch> make_walk_search(const Instance& instance, const WalkFloor& floor,
                                             const Distances& ways, const NearRetailers& near,
                                             std::size_t neighbours);

}  // namespace clrip::exact
