#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <vector>

#include "clrip/solve.hpp"

namespace clrip {

/// Tells a search when to end: at its time limit, or on an interruption.
class Stop {
 public:
  explicit Stop(double time_limit = unlimited, const std::atomic<bool>* interrupt = nullptr)
      : time_limit_(time_limit), interrupt_(interrupt) {}

  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  [[nodiscard]] double time_limit() const { return time_limit_; }

  /// The same, but ending after this share of the time limit.
  [[nodiscard]] Stop at_share(double share) const {
    Stop earlier = *this;
    earlier.time_limit_ *= share;
    return earlier;
  }

  [[nodiscard]] bool reached() const {
    if (interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed)) return true;
    return time_limit_ != unlimited && elapsed() >= time_limit_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
  double time_limit_;
  const std::atomic<bool>* interrupt_;
};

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
};

}  // namespace clrip
