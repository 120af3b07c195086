#include "system/task_clock.hpp"

#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstdint>

namespace clrip {

TaskClock::TaskClock(bool is_wanted) {
  if (is_wanted) open_for(0);
}

void TaskClock::open_for(pid_t process) {
  perf_event_attr event{};
  event.size = sizeof event;
  event.type = PERF_TYPE_SOFTWARE;
  event.config = PERF_COUNT_SW_TASK_CLOCK;
  // The clock stands still in this thread. Each child gets a copy, which starts with its program.
  event.disabled = process == 0 ? 1 : 0;
  event.inherit = 1;
  event.enable_on_exec = 1;
  // An ordinary user must ask for this, though the clock runs on in system calls all the same.
  event.exclude_kernel = 1;
  counter_ =
      static_cast<int>(syscall(SYS_perf_event_open, &event, process, -1, -1, PERF_FLAG_FD_CLOEXEC));
}

TaskClock::~TaskClock() {
  if (counter_ >= 0) close(counter_);
}

std::optional<double> TaskClock::cpu_seconds() const {
  std::uint64_t nanoseconds = 0;
  if (counter_ < 0 || read(counter_, &nanoseconds, sizeof nanoseconds) <= 0) return std::nullopt;
  return 1e-9 * static_cast<double>(nanoseconds);
}

}  // namespace clrip
