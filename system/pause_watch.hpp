#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

namespace clrip {

/// Notices when the whole process stands still: under Ctrl-Z, in a suspended job, or on a sleeping
/// laptop. A thread looks at the clock many times a second, and any long gap was a pause.
class PauseWatch {
 public:
  PauseWatch();
  PauseWatch(const PauseWatch&) = delete;
  PauseWatch& operator=(const PauseWatch&) = delete;
  ~PauseWatch();

  /// The length of all pauses so far. Any thread may ask.
  double seconds();

 private:
  void look();

  std::mutex mutex_;
  std::condition_variable ended_;
  bool is_ended_ = false;
  double last_look_;
  double paused_ = 0;
  std::thread watcher_;
};

}  // namespace clrip
