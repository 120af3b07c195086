#include "system/pause_watch.hpp"

#include <ctime>
#include <utility>

namespace clrip {
namespace {

constexpr std::chrono::milliseconds time_between_looks(50);
/// A crowded machine can keep a thread waiting too, but seldom for this long.
constexpr double shortest_pause = 0.3;

/// Unlike the usual steady clock, this one runs on while the machine sleeps.
double seconds_since_boot() {
  timespec now{};
  clock_gettime(CLOCK_BOOTTIME, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

PauseWatch::PauseWatch()
    : last_look_(seconds_since_boot()), watcher_([this] {
        std::unique_lock lock(mutex_);
        while (!ended_.wait_for(lock, time_between_looks, [this] { return is_ended_; })) look();
      }) {}

PauseWatch::~PauseWatch() {
  {
    const std::lock_guard lock(mutex_);
    is_ended_ = true;
  }
  ended_.notify_one();
  watcher_.join();
}

double PauseWatch::seconds() {
  const std::lock_guard lock(mutex_);
  look();  // After a pause, the asker may well be running before the watcher is.
  return paused_;
}

void PauseWatch::look() {
  const double now = seconds_since_boot();
  const double gap = now - std::exchange(last_look_, now);
  if (gap >= shortest_pause) paused_ += gap;
}

}  // namespace clrip
