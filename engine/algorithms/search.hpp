#pragma once

#include <cstdint>
#include <vector>

#include "clrip/solve.hpp"
#include "engine/support/crew.hpp"
#include "engine/support/stop.hpp"

namespace clrip {

/// Where a search reports its improvements. It keeps the last of each stretch of evaluations, and
/// the stretches grow by a tenth, so a trace has a few hundred points at most.
class Trace {
 public:
  explicit Trace(const Stop& clock) : clock_(clock) {}

  void improved(double cost, std::uint64_t evaluations) {
    if (points_.size() > 1 && evaluations < stretch_end_) {
      points_.pop_back();
    } else {
      stretch_end_ = evaluations + evaluations / 10 + 1;
    }
    points_.push_back({clock_.elapsed(), evaluations, cost});
  }

  [[nodiscard]] const std::vector<TracePoint>& points() const { return points_; }

 private:
  const Stop& clock_;
  std::vector<TracePoint> points_;
  std::uint64_t stretch_end_ = 0;
};

/// What an algorithm returns: a feasible solution, even when stopped at once.
struct SearchResult {
  Solution solution;
  double cost = 0;  ///< By the fast evaluator. A run fails if the reference one disagrees.
  std::uint64_t evaluations = 0;
  std::uint64_t cache_hits = 0;
  std::optional<double> lower_bound = std::nullopt;
  bool optimal = false;
  CrewTime crew_time = {};
};

}  // namespace clrip
