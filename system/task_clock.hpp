#pragma once

#include <sys/types.h>
#include <optional>

namespace clrip {

/// The kernel's count of the CPU time of the programs that the calling thread starts from now on,
/// and of all their descendants, whether or not anyone waits for them.
///
/// It is a performance counter, which some systems keep from ordinary users. It then gives nothing.
class TaskClock {
 public:
  explicit TaskClock(bool is_wanted);
  /// Counts another process instead, and all that it forks from now on.
  explicit TaskClock(pid_t process) { open_for(process); }
  TaskClock(const TaskClock&) = delete;
  TaskClock& operator=(const TaskClock&) = delete;
  ~TaskClock();

  [[nodiscard]] std::optional<double> cpu_seconds() const;

 private:
  void open_for(pid_t process);

  int counter_ = -1;
};

}  // namespace clrip
