#pragma once

#include <atomic>
#include <chrono>

#include "clrip/instance.hpp"

namespace clrip {

/// A clock that starts when it is made, and tells some work when to end: at its time limit, or when
/// another thread sets `interrupt`. The work must ask, since nothing stops it from outside.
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

}  // namespace clrip
