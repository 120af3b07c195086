#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/distances.hpp"

namespace clrip {

/// A node that a tour comes to, and the length of the way there from the one before.
struct Visit {
  SiteIndex node = 0;
  double leg = 0;
};

/// Whether a distance takes many times as long to work out as a straight line does.
bool has_slow_distances(const Instance& instance);

/// Finds the best place for a stop in a tour, and works out four distances at a time for it. One at
/// a time, their square roots take half of a large instance's run.
class PlaneScan {
 public:
  /// Nothing unless the distances are straight lines and the processor has AVX2, or where a matrix
  /// is quicker.
  static std::optional<PlaneScan> of(const Instance& instance, const Distances& distances);

  /// The first position with the shortest detour, but for `overlooked`, and that detour. It has the
  /// same bits as one from Distances.
  [[nodiscard]] std::pair<std::size_t, double> best_place(SiteIndex stop,
                                                          std::span<const Visit> visits,
                                                          std::size_t overlooked) const;

 private:
  PlaneScan(Metric metric, std::vector<Point> points)
      : metric_(metric), points_(std::move(points)) {}

  Metric metric_;
  std::vector<Point> points_;
};

}  // namespace clrip
