#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <ctime>
#include <limits>

#include "clrip/instance.hpp"

namespace clrip {

inline double thread_cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// A clock that starts when it is made, and tells some work when to end: at its time limit, or when
/// another thread sets `interrupt`. The work must ask, since nothing stops it from outside.
class Stop {
 public:
  /// A limit in CPU time counts the thread that makes this, and only that thread may then ask.
  explicit Stop(double time_limit = unlimited, const std::atomic<bool>* interrupt = nullptr,
                bool is_cpu_time = false)
      : time_limit_(time_limit),
        interrupt_(interrupt),
        is_cpu_time_(is_cpu_time),
        cpu_start_(is_cpu_time ? thread_cpu_seconds() : 0) {}

  /// Wall seconds, whatever the limit counts.
  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  /// How much of the time limit has gone, from 0 to 1 and beyond.
  [[nodiscard]] double share_used() const {
    return (is_cpu_time_ ? thread_cpu_seconds() - cpu_start_ : elapsed()) / time_limit_;
  }

  /// A clock that starts now on the calling thread, and has this share of the time limit. Any
  /// thread may ask for one.
  [[nodiscard]] Stop from_now(double share) const {
    const double limit = time_limit_ == unlimited ? unlimited : time_limit_ * share;
    return Stop(std::max(limit, std::numeric_limits<double>::min()), interrupt_, is_cpu_time_);
  }

  [[nodiscard]] bool is_cpu_time() const { return is_cpu_time_; }

  /// Counts the CPU time of other threads against a limit in CPU time.
  void count_cpu_seconds(double seconds) {
    if (!is_cpu_time_) return;
    cpu_start_ -= seconds;
    seconds_off_core_ -= seconds;
  }

  [[nodiscard]] bool is_interrupted() const {
    return interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed);
  }

  [[nodiscard]] bool reached() const {
    if (is_interrupted()) return true;
    if (time_limit_ == unlimited) return false;
    const double wall = elapsed();
    if (wall - seconds_off_core_ < time_limit_) return false;
    // Reading the CPU clock is slow, so that waits until the wall clock says that it may be time.
    if (is_cpu_time_) seconds_off_core_ = wall - (thread_cpu_seconds() - cpu_start_);
    return wall - seconds_off_core_ >= time_limit_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
  double time_limit_;
  const std::atomic<bool>* interrupt_;
  bool is_cpu_time_;
  double cpu_start_;
  mutable double seconds_off_core_ = 0;  ///< As far as is known; always 0 under a wall limit.
};

}  // namespace clrip
